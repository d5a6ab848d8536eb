import { STATUS_CODES } from 'node:http';
import { looseName } from './notation.js';

/** The names in Spring's `HttpStatus` that are not Node's reason phrase. */
const OTHER_NAMES = {
  CHECKPOINT: 103,
  MOVED_TEMPORARILY: 302,
  CONTENT_TOO_LARGE: 413,
  PAYLOAD_TOO_LARGE: 413,
  REQUEST_ENTITY_TOO_LARGE: 413,
  REQUEST_URI_TOO_LONG: 414,
  REQUESTED_RANGE_NOT_SATISFIABLE: 416,
  I_AM_A_TEAPOT: 418,
  INSUFFICIENT_SPACE_ON_RESOURCE: 419,
  METHOD_FAILURE: 420,
  DESTINATION_LOCKED: 421,
  UNPROCESSABLE_CONTENT: 422,
  UNPROCESSABLE_ENTITY: 422,
};

const BY_NAME = new Map([
  ...Object.entries(STATUS_CODES).map(([code, phrase]) => [looseName(phrase!), Number(code)] as const),
  ...Object.entries(OTHER_NAMES).map(([name, code]) => [looseName(name), code] as const),
]);

/** From `404` or `NOT_FOUND`. */
export function statusOf(written: string): number | undefined {
  return /^\s*[1-9]\d\d\s*$/.test(written) ? Number(written) : BY_NAME.get(looseName(written));
}
