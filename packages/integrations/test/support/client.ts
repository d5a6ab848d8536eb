import { once } from 'node:events';
import { request as httpRequest, type RequestOptions } from 'node:http';
import { text } from 'node:stream/consumers';

/** Begins a request to loopback. The caller writes to it and ends it. */
export function open(port: number, path: string, options: RequestOptions = {}) {
  const request = httpRequest({ host: '127.0.0.1', port, path, agent: false, ...options });
  const answer = once(request, 'response').then(async ([response]) => {
    const body = await text(response);
    const isJson = /json/.test(response.headers['content-type'] ?? '');
    return { status: response.statusCode, body: isJson ? JSON.parse(body) : body };
  });
  return { request, answer };
}

export function get(port: number, path: string, options?: RequestOptions) {
  const { request, answer } = open(port, path, options);
  request.end();
  return answer;
}
