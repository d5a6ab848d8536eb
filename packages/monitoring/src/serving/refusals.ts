import type { OutgoingHttpHeaders } from 'node:http';
import { hasEnded, type StreamResponse } from './connection.js';

export function refuse(
  response: StreamResponse,
  status: number,
  reason: string,
  headers?: OutgoingHttpHeaders,
): void {
  response.writeHead(status, {
    'Content-Type': 'text/plain; charset=utf-8',
    'Cache-Control': 'no-store',
    'X-Content-Type-Options': 'nosniff',
    ...headers,
  });
  response.end(`${reason}\n`);
}

export function refuseAsFull(response: StreamResponse, reason: string): void {
  refuse(response, 503, reason, { 'Retry-After': '5' });
}

/** Refuses any method but GET and HEAD, and tells whether there is still somebody to answer. */
export function screen(method: string, response: StreamResponse, subject: string): boolean {
  // The client may have left while middleware was at work.
  if (hasEnded(response)) return false;
  if (method === 'GET' || method === 'HEAD') return true;
  refuse(response, 405, `${subject} answers GET and HEAD.`, { Allow: 'GET, HEAD' });
  return false;
}
