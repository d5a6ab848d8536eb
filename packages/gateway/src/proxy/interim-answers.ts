import type { Socket } from 'node:net';

/** Any 1xx but 101, which is final. */
const INTERIM = /^HTTP\/1\.\d 1(?!01)\d\d/;
const EXAMPLE = 'HTTP/1.1 100';
const FIRST_DIGIT = EXAMPLE.indexOf('100');
/** Past this, it is for undici to read the head or to refuse it. */
const MOST_HELD = 16 * 1024;

/** Also while too little has come to tell. */
function mayBeInterim(bytes: Buffer): boolean {
  if (bytes.length > FIRST_DIGIT && bytes[FIRST_DIGIT] !== EXAMPLE.charCodeAt(FIRST_DIGIT)) return false;
  return INTERIM.test(bytes.toString('latin1', 0, EXAMPLE.length) + EXAMPLE.slice(bytes.length));
}

function afterInterims(bytes: Buffer): Buffer {
  let rest = bytes;
  while (mayBeInterim(rest)) {
    const end = /\n\r?\n/.exec(rest.toString('latin1', 0, MOST_HELD));
    if (end === null) break;
    rest = rest.subarray(end.index + end[0].length);
  }
  return rest;
}

/**
 * HTTP lets a server send `100 Continue` unasked, but undici fails the request for it. So interim answers are
 * taken out before undici reads them. Gives a function that says that the next bytes begin a response.
 */
export function dropInterimAnswers(socket: Socket): () => void {
  const { push } = socket;
  let isAtHead = false;
  let held: Buffer | undefined;
  socket.push = (chunk: Buffer | null) => {
    if (!isAtHead || chunk === null) return push.call(socket, chunk);
    const bytes = afterInterims(held === undefined ? chunk : Buffer.concat([held, chunk]));
    held = mayBeInterim(bytes) && bytes.length <= MOST_HELD ? bytes : undefined;
    if (held !== undefined) return true;
    isAtHead = false;
    return push.call(socket, bytes);
  };
  return () => void (isAtHead = true);
}
