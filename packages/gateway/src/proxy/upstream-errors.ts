import { codeOf, GatewayError, UnsendableError, UpstreamError } from '../exchange/gateway-error.js';

const HANG_UPS = new Set(['UND_ERR_SOCKET', 'ECONNRESET', 'EPIPE']);
const UNSENDABLE = new Set(['UND_ERR_INVALID_ARG', 'UND_ERR_REQ_CONTENT_LENGTH_MISMATCH']);

export function isHangUp(error: Error): boolean {
  return HANG_UPS.has(codeOf(error));
}

/** Whose fault an error of undici's is. */
export function explain(error: Error): Error {
  if (error instanceof GatewayError) return error;
  const code = codeOf(error);
  if (UNSENDABLE.has(code)) {
    const message = `A filter left a request that cannot be sent: ${error.message}.`;
    return new UnsendableError(500, message, { cause: error });
  }
  const status = code === 'UND_ERR_HEADERS_TIMEOUT' ? 504 : 500;
  // A refused connection has no message when its host has several addresses.
  return new UpstreamError(status, `The upstream failed: ${error?.message || code}`, { cause: error });
}
