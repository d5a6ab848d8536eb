import type { IncomingMessage } from 'node:http';
import { Audience } from '../serving/audience.js';
import type { StreamResponse } from '../serving/connection.js';
import { refuseAsFull, screen } from '../serving/refusals.js';
import type { Board } from './board.js';
import { page } from './page.js';

type Request = Pick<IncomingMessage, 'method' | 'headers'>;

export interface HystrixDashboard {
  (request: Request, response: StreamResponse): void;
  /** Ends the connections of open pages, for which `server.close()` would wait for ever. */
  close(): void;
}

const MOST_PAGES = 50;

/** The page and its data share a URL, so no cache may keep either. Nor may a proxy rewrite or hold them back. */
const AS_IT_IS = {
  'Cache-Control': 'no-store, no-transform',
  'X-Accel-Buffering': 'no',
  'X-Content-Type-Options': 'nosniff',
};

/** Serves the page, and at the same URL its data, so that no router or proxy has a second path to get right. */
export function dashboardHandler(board: Board, mostPages = MOST_PAGES): HystrixDashboard {
  const audience = new Audience(mostPages);

  function serve({ method = 'GET', headers }: Request, response: StreamResponse): void {
    if (!screen(method, response, 'The dashboard')) return;
    const wantsData = headers.accept?.includes('text/event-stream');
    if (wantsData && audience.isFull)
      return refuseAsFull(
        response,
        `The dashboard is open on ${mostPages} pages, which is its limit. Close one.`,
      );

    response.writeHead(200, {
      ...AS_IT_IS,
      ...(wantsData ? { 'Content-Type': 'text/event-stream' } : page().headers),
    });
    if (method === 'HEAD') response.end('');
    else if (wantsData) audience.admit(response, (listener) => board.listen(listener));
    else response.end(page().html);
  }

  return Object.assign(serve, { close: () => audience.close() });
}
