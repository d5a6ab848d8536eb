// What a page with 500 busy commands costs the browser, and the application that serves it.
import { execSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import { defineCommand } from 'hystrix-ts';
import { hystrixDashboard } from 'hystrix-ts/dashboard';
import { chromium, type Page } from 'playwright-core';
import { printTable, whole } from '../support/report.js';

const COMMANDS = 500;
const SECONDS = 15;
/** Long enough for every curve to be complete. */
const WARM_UP = Number(process.env.WARM_UP ?? 120);

/** Every tenth command fails often enough to change its health, and so its place, again and again. */
function startLoad(): NodeJS.Timeout {
  const commands = Array.from({ length: COMMANDS }, (_, at) => {
    const body = async (): Promise<void> => {
      if (at % 10 === 0 && Math.random() < 0.3) throw new Error('Down');
    };
    return defineCommand(body, {
      commandKey: `command${at}`,
      groupKey: `group${at % 20}`,
      fallback: () => {},
    });
  });
  return setInterval(() => commands.forEach((command) => Math.random() < 0.2 && void command()), 50);
}

async function applicationCost(name: string): Promise<string[]> {
  const delay = monitorEventLoopDelay({ resolution: 1 });
  const before = process.cpuUsage();
  delay.enable();
  await sleep(SECONDS * 1000);
  delay.disable();
  const { user, system } = process.cpuUsage(before);
  return [name, whole((user + system) / 1000 / SECONDS), whole(delay.max / 1e6)];
}

/** Runs in the page, and gives the milliseconds between its frames. */
const frameTimes = (pixelsAFrame: number): string => `new Promise((resolve) => {
  const [times, end] = [[], performance.now() + ${SECONDS * 1000}];
  requestAnimationFrame(function frame(time) {
    if (${pixelsAFrame}) scrollBy(0, ${pixelsAFrame});
    times.push(time);
    if (time < end) requestAnimationFrame(frame);
    else resolve(times.slice(1).map((each, at) => each - times[at]));
  });
})`;

async function pageCost(page: Page, name: string, pixelsAFrame = 0): Promise<string[]> {
  const session = await page.context().newCDPSession(page);
  await session.send('Performance.enable', { timeDomain: 'threadTicks' });
  const times = await page.evaluate<number[]>(frameTimes(pixelsAFrame));
  const { metrics } = await session.send('Performance.getMetrics');
  const busy = metrics.find((metric) => metric.name === 'TaskDuration')!.value;
  await session.detach();
  await page.evaluate('scrollTo(0, 0)');
  return [name, whole(times.length / SECONDS), whole(Math.max(...times)), whole((busy * 1000) / SECONDS)];
}

const load = startLoad();
const server = createServer(hystrixDashboard()).listen(0, '127.0.0.1');
await once(server, 'listening');
const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
const application = [await applicationCost('No page open')];

const watcher = await fetch(url, { headers: { accept: 'text/event-stream' } });
const watching = new AbortController();
watcher.body!.pipeTo(new WritableStream(), watching).catch(() => {});
await sleep(WARM_UP * 1000);

const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? execSync('command -v chromium', { encoding: 'utf8' }).trim(),
  args: ['--disable-background-networking', '--disable-component-update', '--disable-gpu', '--disable-quic'],
});
const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
await page.goto(url);
await page.waitForFunction(`document.querySelectorAll('.card.command').length === ${COMMANDS}`);
const shownAfter = await page.evaluate<number>(
  'new Promise((resolve) => requestAnimationFrame(() => setTimeout(() => resolve(performance.now()))))',
);
watching.abort();

application.push(await applicationCost('A page open'));
const frames = [await pageCost(page, 'Worst first'), await pageCost(page, 'Worst first, scrolling', 30)];
await page.selectOption('select', 'traffic');
frames.push(await pageCost(page, 'By traffic'));

await browser.close();
clearInterval(load);
server.close().closeAllConnections();

console.log(`${COMMANDS} commands were on the page ${whole(shownAfter)} ms after it was asked for.`);
printTable('The page', [
  ['View', 'Frames a second', 'Longest frame, ms', 'Main thread, ms a second'],
  ...frames,
]);
printTable('The application', [['State', 'CPU, ms a second', 'Longest pause, ms'], ...application]);
