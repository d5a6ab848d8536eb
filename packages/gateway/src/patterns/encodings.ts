import { describe } from '@hystrix-ts/core';
import { DefinitionError } from '../catalogue/definition-error.js';
import { refuseClimbing } from '../exchange/climbing.js';
import { GatewayError } from '../exchange/gateway-error.js';
import type { Encoding } from './template.js';
import { restSegments } from './variables.js';

/** The UTF-8 of all of `text` as `%XX`. Unlike `encodeURIComponent`, it never throws. */
export function percentEncode(text: string): string {
  return Buffer.from(text).toString('hex').toUpperCase().replace(/../g, '%$&');
}

function escaping(unfit: RegExp): (text: string) => string {
  return (text) => text.replace(unfit, percentEncode);
}

const CONTROL = /[^\t -~\x80-\uffff]/;

/** A header is bytes. Text beyond Latin-1 goes as UTF-8, so that no character is cut down to a line break. */
function asHeaderBytes(text: string): string {
  return /[\u0100-\uffff]/.test(text) ? Buffer.from(text).toString('latin1') : text;
}

export const IN_HEADER: Encoding = {
  literal(text) {
    if (!CONTROL.test(text)) return asHeaderBytes(text);
    throw new DefinitionError(
      `has a line break or another control character, which no header may: ${describe(text)}.`,
    );
  },
  variable(value, name) {
    if (!CONTROL.test(value)) return asHeaderBytes(value);
    throw new GatewayError(
      400,
      `The value of {${name}} has a control character, and cannot go into a header.`,
    );
  },
};

export const IN_HOST: Encoding = {
  literal: IN_HEADER.literal,
  variable(value, name) {
    if (/^[\w.~-]*$/.test(value)) return value;
    throw new GatewayError(400, `The value of {${name}} cannot be part of a host's name.`);
  },
};

function inSegments(encode: (segment: string) => string): Encoding['variable'] {
  return (value, name, exchange) => {
    const rest = restSegments(name, exchange);
    const encoded = rest === undefined ? encode(value) : rest.map((each) => `/${encode(each)}`).join('');
    refuseClimbing(`/${encoded}`);
    return encoded;
  };
}

export const IN_PATH: Encoding = {
  literal: escaping(/%(?![\da-f]{2})|[^\w.~!$&'()*+,;=:@/%-]+/gi),
  variable: inSegments(escaping(/[^\w.~!$&'()*+,=:@-]+/g)),
};

export const IN_QUERY: Encoding = {
  literal: escaping(/%(?![\da-f]{2})|[^\w.~!$&'()*+,;=:@/?%-]+/gi),
  variable: escaping(/[^\w.~!$'()*,:@/-]+/g),
};

/** A variable may stand in any part of a URL, so it keeps no character that ends one. */
export const IN_URL: Encoding = {
  literal: escaping(/[^!-~]+/g),
  variable: inSegments(escaping(/[^\w.~-]+/g)),
};
