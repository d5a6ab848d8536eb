import type { Report } from '../report.js';

const LONGEST_SILENCE = 5000;
/** The first report carries two minutes of history, which a slow line needs time for. */
const LONGEST_GREETING = 30_000;
const LONGEST_WAIT = 4000;

/** The page's own URL serves the data too. Spelled out, since a path that begins with `//` would name a host. */
const dataUrl = (): string => location.origin + location.pathname + location.search;

/** An EventSource does not say why it was refused, so this asks again. */
async function refusal(): Promise<string> {
  const request = { method: 'HEAD', headers: { accept: 'text/event-stream' }, redirect: 'manual' } as const;
  const response = await fetch(dataUrl(), { ...request, signal: AbortSignal.timeout(LONGEST_WAIT) }).catch(
    () => undefined,
  );
  if (response === undefined || response.ok) return '';
  if (response.type === 'opaqueredirect' || response.status === 401)
    return 'Reload the page to sign in again.';
  return `The server answers ${response.status}${response.status === 503 ? ', perhaps since too many pages are open' : ''}.`;
}

/** Hands on each report. When they stop, whether or not the connection says so, it tells and tries again. */
export function follow(
  onReport: (report: Report) => void,
  onLoss: (reason: string) => void,
  wait = 500,
): void {
  const source = new EventSource(dataUrl());
  let watchdog = setTimeout(lose, LONGEST_GREETING);

  async function lose(): Promise<void> {
    const wasRefused = source.readyState === EventSource.CLOSED;
    clearTimeout(watchdog);
    source.close();
    onLoss(wasRefused ? await refusal() : '');
    setTimeout(() => follow(onReport, onLoss, Math.min(wait * 2, LONGEST_WAIT)), wait);
  }

  source.addEventListener('error', lose);
  source.addEventListener('message', ({ data }: MessageEvent<string>) => {
    wait = 500;
    clearTimeout(watchdog);
    watchdog = setTimeout(lose, LONGEST_SILENCE);
    onReport(JSON.parse(data) as Report);
  });
}
