import { describe } from '@hystrix-ts/core';
import { alias, defineFilter, optional, required } from '../catalogue/factory.js';
import { dataSize } from '../catalogue/kinds.js';
import { reference } from '../catalogue/references.js';
import type { BodyRewriter } from '../catalogue/supplied.js';
import { GatewayError } from '../exchange/gateway-error.js';
import type { HeaderList } from '../exchange/header-list.js';
import { type Body, isWhole } from '../exchange/messages.js';
import { acceptOnlyKnownCodings, type Coding, codingNames, CODINGS } from './content-coding.js';
import { headerValue } from './header-kinds.js';

interface Message {
  readonly headers: HeaderList;
  body: Body;
}

/** Makes the error for a body that cannot be read. `status` is what a client would be told of its own. */
type Blame = (status: number, cause: string) => GatewayError;

const blameClient: Blame = (status, cause) => new GatewayError(status, `The request body ${cause}.`);
const blameUpstream: Blame = (_, cause) =>
  new GatewayError(500, `ModifyResponseBody: the response body ${cause}.`);

const MOST_CODINGS = 2;
const CHECKSUMS = ['content-md5', 'digest', 'content-digest', 'repr-digest'];

async function collect(body: Body, maxSize: number): Promise<Buffer | undefined> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of isWhole(body) ? [Buffer.from(body ?? '')] : body) {
    size += chunk.length;
    if (size > maxSize) return undefined;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

function codingsOf({ headers }: Message, blame: Blame): Coding[] {
  const names = codingNames(headers);
  const codings = names.flatMap((name) => CODINGS.get(name) ?? []);
  if (codings.length === names.length && names.length <= MOST_CODINGS) return codings;
  throw blame(415, `has the Content-Encoding ${describe(names.join(', '))}, which the gateway cannot undo`);
}

async function readWhole(
  message: Message,
  codings: Coding[],
  maxSize: number,
  blame: Blame,
): Promise<Buffer> {
  const tooLarge = (): GatewayError => blame(413, `is larger than maxSize, ${maxSize} bytes`);
  let bytes = await collect(message.body, maxSize);
  if (bytes === undefined) throw tooLarge();
  for (const coding of bytes.length === 0 ? [] : codings.toReversed()) {
    bytes = await coding.decode(bytes, { maxOutputLength: maxSize }).catch((error: { code?: string }) => {
      throw error.code === 'ERR_BUFFER_TOO_LARGE' ? tooLarge() : blame(400, 'is not in its Content-Encoding');
    });
  }
  return bytes;
}

async function rewriteBody(
  message: Message,
  rewrite: (body: Buffer) => ReturnType<BodyRewriter>,
  { maxSize, contentType }: { maxSize: number; contentType: string | undefined },
  blame: Blame,
): Promise<void> {
  const { headers } = message;
  const codings = codingsOf(message, blame);
  const result = await rewrite(await readWhole(message, codings, maxSize, blame));
  if (!isWhole(result)) {
    throw new TypeError(`A body rewriter returned ${describe(result)}. Return a string, bytes or undefined.`);
  }
  let bytes = Buffer.from(result ?? '');
  if (bytes.length === 0) headers.delete('content-encoding');
  else for (const coding of codings) bytes = Buffer.from(await coding.encode(bytes));
  message.body = bytes.length === 0 ? undefined : bytes;
  for (const name of CHECKSUMS) headers.delete(name);
  headers.set('Content-Length', String(bytes.length));
  if (contentType) headers.set('Content-Type', contentType);
}

const PARAMETERS = {
  rewriteFunction: required(reference('bodyRewriters')),
  contentType: alias(optional(headerValue), 'newContentType'),
  maxSize: optional(dataSize, 5 * 2 ** 20),
};

export const ModifyRequestBody = defineFilter({
  parameters: PARAMETERS,
  create: (args) => async (exchange, next) => {
    if (!exchange.client.wantsWebSocket) {
      await rewriteBody(
        exchange.request,
        (body) => args.rewriteFunction(body, exchange, undefined),
        args,
        blameClient,
      );
    }
    return next(exchange);
  },
});

export const ModifyResponseBody = defineFilter({
  parameters: PARAMETERS,
  create: (args) => async (exchange, next) => {
    const { method, headers } = exchange.request;
    acceptOnlyKnownCodings(headers);
    // Asking for a body in parts would get a client past a rewriter that hides something.
    headers.delete('range');
    const response = await next(exchange);
    const tag = response.headers.get('etag');
    if (tag?.startsWith('"')) response.headers.set('ETag', `W/${tag}`);
    if (method === 'HEAD' || [101, 204, 304].includes(response.status))
      response.headers.delete('content-length');
    else
      await rewriteBody(
        response,
        (body) => args.rewriteFunction(body, exchange, response),
        args,
        blameUpstream,
      );
    return response;
  },
});
