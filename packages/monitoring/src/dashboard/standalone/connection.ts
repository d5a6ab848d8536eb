import { get as httpGet, type IncomingMessage, STATUS_CODES } from 'node:http';
import { get as httpsGet } from 'node:https';
import { type EventListener, EventReader } from './event-reader.js';

const LONGEST_SILENCE = 10_000;

const REASONS: Readonly<Record<string, string>> = {
  ECONNREFUSED: 'connection refused',
  ECONNRESET: 'connection lost',
  ENOTFOUND: 'no such host',
  EAI_AGAIN: 'the host name cannot be looked up',
  EHOSTUNREACH: 'host unreachable',
  ENETUNREACH: 'network unreachable',
  EPROTO: 'the TLS handshake failed',
};

/** Made of the code alone, since a message could quote the URL or the other side. */
function reasonFor({ code = 'unknown error' }: NodeJS.ErrnoException): string {
  return REASONS[code] ?? `connection failed (${code})`;
}

function refusalIn({ statusCode = 0, headers }: IncomingMessage): string | undefined {
  const answer = `answered ${statusCode} ${STATUS_CODES[statusCode] ?? ''}`.trim();
  if (statusCode >= 300 && statusCode < 400) return `${answer}; redirects are not followed`;
  if (statusCode !== 200) return answer;
  return /html|json/i.test(headers['content-type'] ?? '')
    ? 'answered with something other than a stream'
    : undefined;
}

/** Java's servlet sends as seldom as its `delay` parameter says. */
export function patienceFor(url: URL): number {
  const delay = Math.min(Number(url.searchParams.get('delay')) || 0, 600_000);
  return Math.max(LONGEST_SILENCE, 3 * delay);
}

/** Reads a stream until it ends, fails or falls silent, and then says why. Gives the function that hangs up. */
export function connect(url: URL, listener: EventListener, onEnd: (reason: string) => void): () => void {
  const get = url.protocol === 'https:' ? httpsGet : httpGet;
  // Node sends the URL's credentials as Basic authorization, and never follows a redirect.
  const request = get(url, { agent: false, headers: { accept: 'text/event-stream' } });
  const patience = patienceFor(url);
  const watchdog = setTimeout(() => end(`silent for ${Math.round(patience / 1000)} s`), patience);
  let isOver = false;

  function hangUp(): void {
    isOver = true;
    clearTimeout(watchdog);
    request.destroy();
  }

  function end(reason: string): void {
    if (isOver) return;
    hangUp();
    onEnd(reason);
  }

  const reader = new EventReader({
    ...listener,
    onLine() {
      watchdog.refresh();
      listener.onLine();
    },
  });
  request.on('error', (error) => end(reasonFor(error)));
  request.on('response', (response) => {
    response.on('error', (error) => end(reasonFor(error)));
    const refusal = refusalIn(response);
    if (refusal !== undefined) return end(refusal);
    response.setEncoding('utf8').on('data', (chunk: string) => isOver || reader.read(chunk));
    response.on('end', () => end('the stream ended'));
  });
  return hangUp;
}
