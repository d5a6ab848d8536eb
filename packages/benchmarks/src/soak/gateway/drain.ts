import { setTimeout } from 'node:timers/promises';
import type { Gateway } from 'hystrix-ts/gateway';
import { check } from '../checks.js';
import { AS_EVENTS, AS_WEBSOCKET, HANG_MS, Visit } from './visit.js';

const GRACE_MS = 2000;
const DOWNLOADS = 20;

/** Closes the gateway under downloads, which must finish, and under a stream and a tunnel, which must be cut. */
export async function checkDrain(gateway: Gateway, url: string): Promise<void> {
  const begin = (headers: Record<string, string>): Visit => new Visit(`${url}/healthy`, false, { headers });
  const downloads = Array.from({ length: DOWNLOADS }, () => begin({ 'X-Pause': '200' }));
  const endless = [begin(AS_EVENTS), begin(AS_WEBSOCKET)];
  const opened = (visit: Visit): Promise<unknown> => {
    visit.request.end();
    return Promise.race([new Promise((resolve) => (visit.onOpen = resolve)), visit.outcome]);
  };
  await Promise.all([...downloads, ...endless].map(opened));

  const hasClosed = await Promise.race([
    gateway.close(GRACE_MS).then(() => true),
    setTimeout(HANG_MS, false, { ref: false }),
  ]);
  const count = async (visits: Visit[], wanted: string): Promise<number> =>
    (await Promise.all(visits.map(({ outcome }) => outcome))).filter((each) => each === wanted).length;
  const [finished, cut] = [await count(downloads, 'whole'), await count(endless, 'broken')];
  check(
    'close() drains',
    hasClosed && finished === DOWNLOADS && cut === endless.length,
    `it ${hasClosed ? 'ended' : 'never ended'}, ${finished} of ${DOWNLOADS} downloads finished, ` +
      `${cut} of ${endless.length} endless ones were cut`,
  );
}
