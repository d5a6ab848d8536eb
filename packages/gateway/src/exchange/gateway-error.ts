/** Ends a request with a status of the gateway's own. Below 500 it is the client's fault, and no circuit's concern. */
export class GatewayError extends Error {
  constructor(
    readonly status: number,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}
GatewayError.prototype.name = 'GatewayError';

/** The upstream could not be reached, broke off, or took longer than its `response-timeout`. */
export class UpstreamError extends GatewayError {}
UpstreamError.prototype.name = 'UpstreamError';

/** The filters left a request that HTTP cannot carry, which says nothing of the upstream's health. */
export class UnsendableError extends GatewayError {}

/** Node's or undici's code, or else an empty text. */
export function codeOf(error: unknown): string {
  return String((error as { code?: unknown } | null | undefined)?.code ?? '');
}

export function isClientsFault(error: unknown): boolean {
  return error instanceof GatewayError && error.status < 500;
}
