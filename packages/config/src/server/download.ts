import { HystrixConfigException } from '../config-exception.js';
import { LIMITS } from '../limits.js';
import type { Address } from './address.js';

/** The second version adds each value's line. An older server answers with the first. */
const ACCEPT = 'application/vnd.spring-cloud.config-server.v2+json, application/json;q=0.9';

const CURES: Readonly<Record<number, string>> = {
  400: 'Check the name, profiles and label.',
  401: 'Check the username and password.',
  403: 'Check the username and password.',
  404: "Check the label, and the URL's path.",
};

/** The server answered, but not with settings. Its body is left out, since it may quote a repository's URL. */
export class Refusal extends HystrixConfigException {
  constructor(
    readonly status: number,
    file: string,
  ) {
    super(`The config server answered with status ${status}. ${CURES[status] ?? "See that server's log."}`, {
      file,
    });
  }
}

async function textOf({ status, body }: Response, file: string): Promise<string> {
  if (status !== 200) throw new Refusal(status, file);
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of body as AsyncIterable<Uint8Array>) {
    size += chunk.length;
    if (size > LIMITS.answerBytes) {
      const message = `The config server's answer is larger than the limit of ${LIMITS.answerBytes} bytes.`;
      throw new HystrixConfigException(message, { file });
    }
    chunks.push(chunk);
  }
  return new TextDecoder().decode(Buffer.concat(chunks));
}

/** Only a code or a plain phrase is kept of `fetch`'s error, which may hold the whole URL. */
function reasonOf(failure: unknown): string {
  const { code, message = '' } = ((failure as Error).cause ?? failure) as Partial<NodeJS.ErrnoException>;
  return typeof code === 'string' ? code : /^[\w ]+$/.test(message) ? message : 'the request failed';
}

/** One request. `timeout` covers the whole answer, so a server that trickles cannot hold up later reads. */
export async function download(
  { base, query, authorization }: Address,
  path: string,
  timeout: number,
  closed?: AbortSignal,
): Promise<string> {
  const file = base + path;
  const request = new AbortController();
  const abort = (): void => request.abort();
  const timer = setTimeout(abort, timeout);
  closed?.addEventListener('abort', abort);
  try {
    closed?.throwIfAborted();
    const headers = { accept: ACCEPT, ...(authorization !== undefined && { authorization }) };
    return await textOf(await fetch(file + query, { headers, signal: request.signal }), file);
  } catch (failure) {
    if (failure instanceof HystrixConfigException) throw failure;
    if (closed?.aborted) throw new HystrixConfigException('The source was closed during a read.', { file });
    const fault = request.signal.aborted
      ? `did not answer within the timeout of ${timeout} ms`
      : `cannot be reached (${reasonOf(failure)})`;
    throw new HystrixConfigException(`The config server ${fault}.`, { file });
  } finally {
    clearTimeout(timer);
    closed?.removeEventListener('abort', abort);
    // Frees the connection of an answer that was not read to its end.
    abort();
  }
}
