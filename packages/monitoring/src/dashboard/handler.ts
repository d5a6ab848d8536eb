import type { IncomingMessage } from 'node:http';
import { Connection, type StreamResponse } from '../stream/connection.js';
import type { Board } from './board.js';
import { page } from './page.js';

type Request = Pick<IncomingMessage, 'method' | 'headers'>;

export interface HystrixDashboard {
  (request: Request, response: StreamResponse): void;
  /** Ends the connections of open pages, for which `server.close()` would wait for ever. */
  close(): void;
}

export const MOST_PAGES = 50;

/** The page and its data share a URL, so no cache may keep either. Nor may a proxy rewrite or hold them back. */
const AS_IT_IS = {
  'Cache-Control': 'no-store, no-transform',
  'X-Accel-Buffering': 'no',
  'X-Content-Type-Options': 'nosniff',
};

export function refuse(response: StreamResponse, status: number, reason: string): void {
  response.writeHead(status, {
    ...AS_IT_IS,
    'Content-Type': 'text/plain; charset=utf-8',
    Allow: 'GET, HEAD',
  });
  response.end(`${reason}\n`);
}

/** Serves the page, and at the same URL its data, so that no router or proxy has a second path to get right. */
export function dashboardHandler(board: Board, mostPages: number): HystrixDashboard {
  const endings = new Set<() => void>();

  function follow(response: StreamResponse): void {
    const connection = new Connection(response, 1);
    const leave = board.listen(connection);
    const forget = (): void => void (endings.delete(end) && leave());
    const end = (): void => {
      forget();
      connection.end();
    };
    endings.add(end);
    response.on('close', forget);
    response.on('error', forget);
  }

  function serve({ method = 'GET', headers }: Request, response: StreamResponse): void {
    if (response.destroyed || response.stream?.destroyed) return;
    if (method !== 'GET' && method !== 'HEAD')
      return refuse(response, 405, 'The dashboard answers GET and HEAD.');
    const wantsData = headers.accept?.includes('text/event-stream');
    if (wantsData && endings.size >= mostPages)
      return refuse(
        response,
        503,
        `The dashboard is open on ${mostPages} pages, which is its limit. Close one.`,
      );

    response.writeHead(200, {
      ...AS_IT_IS,
      ...(wantsData ? { 'Content-Type': 'text/event-stream' } : page().headers),
    });
    if (method === 'HEAD') response.end('');
    else if (wantsData) follow(response);
    else response.end(page().html);
  }

  return Object.assign(serve, { close: () => endings.forEach((end) => end()) });
}
