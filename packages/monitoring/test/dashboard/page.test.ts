import { createServer, request as forward } from 'node:http';
import axe from 'axe-core';
import compression from 'compression';
import express from 'express';
import Fastify from 'fastify';
import { defineCommand, Hystrix } from 'hystrix-ts';
import { hystrixDashboard } from 'hystrix-ts/dashboard';
import Koa from 'koa';
import { afterEach, describe, expect, it } from 'vitest';
import { serve } from '../support/server.js';
import { CHROMIUM, eventually, withChromium } from './browser.js';
import { hasRow, reportWhere } from './reports.js';
import { COLLAPSER, COMMAND, command, instance, POOL, standalone } from './streams.js';

const MARKUP = '<img src=x onerror="window.hit=1">';

const names = (page) => page.locator('.command h3').allTextContents();
const card = (page, name) => page.getByRole('article', { name, exact: true });

/** Each label of a list with its value. */
const figures = (list) =>
  list
    .locator('dl > div:not([hidden])')
    .evaluateAll((items) =>
      Object.fromEntries(items.map((item) => [...item.children].map((part) => part.textContent))),
    );

/** Two instances that disagree about `pay`, and one that is down. */
async function troubledFleet() {
  const open = { isCircuitBreakerOpen: true, rollingCountShortCircuited: 90 };
  const slow = { propertyValue_executionIsolationThreadTimeoutInMilliseconds: 1000 };
  const others = [
    command('browse', { success: 5000 }),
    command('archive'),
    command('search', { success: 90, failure: 10 }),
  ];
  const first = await instance(...others, COMMAND, POOL, COLLAPSER, command('pay', { ...open, ...slow }));
  const second = await instance(command('pay', { success: 10 }));
  const down = await instance();
  down.fail();
  // The query buys the silent mocks ten minutes.
  const { url } = await standalone(...[first, second, down].map((each) => `${each.url}/?delay=200000`));
  await reportWhere(url, ({ rows, instances }) => rows[0]?.hosts === 2 && instances[2].state === 'down');
  return { url, first, second, down };
}

describe.skipIf(!CHROMIUM)('in Chromium', { timeout: 60_000 }, () => {
  const visit = withChromium();
  afterEach(() => Hystrix.reset());

  it('works under any path of any server, with or without a last slash', async () => {
    defineCommand(() => 1, { commandKey: 'mounted', groupKey: 'App' })();
    const dashboard = hystrixDashboard();
    const plain = await serve(
      createServer((request, response) =>
        /^\/$|^\/\/ops$/.test(request.url) ? dashboard(request, response) : response.end(),
      ),
    );
    const proxy = await serve(
      createServer((request, response) => {
        const path = request.url.replace(/^\/team\/ops\/?/, '/');
        const onward = forward(plain + path, { headers: request.headers }, (answer) =>
          answer.pipe(response.writeHead(answer.statusCode, answer.headers)),
        );
        response.on('close', () => onward.destroy());
        onward.on('error', () => response.destroy()).end();
      }),
    );
    const viaExpress = await serve(createServer(express().use(compression()).use('/ops/x', dashboard)));
    const fastify = Fastify().get('/ops', (request, reply) => dashboard(request.raw, reply.hijack().raw));
    await fastify.ready();
    const koa = new Koa().use((context) => {
      context.respond = false;
      dashboard(context.req, context.res);
    });

    const page = await visit(`${plain}//ops`);
    await card(page, 'mounted').waitFor();
    const urls = [
      `${proxy}/team/ops`,
      `${proxy}/team/ops/`,
      `${viaExpress}/ops/x`,
      `${viaExpress}/ops/x/?key=1`,
    ];
    for (const url of [
      ...urls,
      `${await serve(fastify.server)}/ops`,
      `${await serve(createServer(koa.callback()))}/a/b`,
    ]) {
      const response = await page.goto(url);
      expect(response.headers()['content-security-policy']).toMatch(/^default-src 'none'(?!.*unsafe)/);
      await card(page, 'mounted').waitFor();
    }
  });

  it('explains an empty page, keeps names as text, and says when its connection is lost', async () => {
    const dashboard = hystrixDashboard();
    let isUp = true;
    const url = await serve(
      createServer((request, response) =>
        isUp ? dashboard(request, response) : response.writeHead(502).end(),
      ),
    );
    const page = await visit(url);
    await page.getByText('A command appears after its first call').waitFor();

    const commandProperties = { 'circuitBreaker.requestVolumeThreshold': 1 };
    const options = {
      commandKey: MARKUP,
      groupKey: `</script>${MARKUP}`,
      commandProperties,
      fallback: () => {},
    };
    await defineCommand(() => Promise.reject(new Error('Down')), options)();
    await card(page, MARKUP).click();
    expect(await page.getByRole('dialog').innerText()).toContain(`Open · </script>${MARKUP}`);
    await page.keyboard.press('Escape');
    expect(await page.getByRole('region', { name: 'Timeline' }).innerText()).toContain(MARKUP);
    expect(await page.evaluate('[window.hit, document.images.length, document.title]')).toEqual([
      undefined,
      0,
      '1 circuit open · Hystrix',
    ]);

    isUp = false;
    dashboard.close();
    await eventually(() => page.getByRole('alert').textContent()).toMatch(
      /^Connection lost.*answers 502.*numbers are from/,
    );
    isUp = true;
    await page.getByText('Live', { exact: true }).waitFor();
    expect(await page.getByRole('alert').count()).toBe(0);
  });

  it('shows a fleet, the worst first, to be filtered, sorted and opened by keyboard', async () => {
    const { url, first, second, down } = await troubledFleet();
    const page = await visit(url);
    await eventually(() => names(page)).toEqual(['pay', 'getUser', 'search', 'browse', 'archive']);
    expect(await figures(card(page, 'getUser'))).toEqual({
      ...{ 'calls/s': '2.5', errors: '33%', Success: '16', Failure: '4', Timeout: '2', Rejected: '2' },
      ...{
        'Short-circuited': '0',
        Fallback: '7',
        Thrown: '2',
        'Bad request': '1',
        'From cache': '2',
        Running: '0',
      },
      ...{ mean: '81 ms', p50: '61 ms', p90: '151 ms', p99: '301 ms' },
    });
    expect(await card(page, 'pay').innerText()).toMatch(
      /Open on 1 of 2.*90%.*Timeout 1\ss or 300\sms.*Settings differ/s,
    );
    expect(await figures(card(page, 'UserService'))).toMatchObject({
      Executed: '23',
      rejected: '8%',
      Size: '3',
    });
    expect(await figures(card(page, 'getUserById'))).toMatchObject({ Requests: '8', Batches: '3' });
    await page.getByText(`1 of 3 instances down, and not counted: ${down.name}.`).waitFor();

    const circles = await page.locator('.command .circle').evaluateAll((all) =>
      all.map((each) => ({
        width: each.getBoundingClientRect().width,
        colour: getComputedStyle(each).backgroundColor,
        sign: each.innerHTML,
      })),
    );
    expect(new Set(circles.flatMap(({ colour, sign }) => [colour, sign])).size).toBe(10);
    expect(circles[3].width).toBeGreaterThan(2 * circles[1].width);
    expect(await card(page, 'browse').locator('.line').getAttribute('d')).toMatch(/ 120,11$/);

    await page.getByLabel('Sort').selectOption('traffic');
    expect(await names(page)).toEqual(['browse', 'pay', 'search', 'getUser', 'archive']);
    await page.getByRole('button', { name: 'Degraded' }).click();
    expect(await names(page)).toEqual(['search']);
    await page.keyboard.type('/PAY');
    await page.getByRole('button', { name: 'Show all' }).press('Enter');
    await page.keyboard.type('/PAY');
    await card(page, 'pay').getByRole('button').press('Enter');
    expect(page.url()).toBe(`${url}#filter=PAY&sort=traffic&show=command%3Apay`);

    await page.reload();
    const details = page.getByRole('dialog', { name: 'pay' });
    await details.getByText('1 s on 1, 300 ms on 1').waitFor();
    expect(await details.locator('td:first-child').allTextContents()).toEqual([first.name, second.name]);
    await page.keyboard.press('Escape');
    await page.getByRole('button', { name: 'Pause' }).click();
    first.fail();
    await eventually(() => page.title()).toBe('2 of 3 instances down · Hystrix');
    expect(await card(page, 'pay').innerText()).toContain('Open on 1 of 2');
    await page.getByRole('button', { name: 'Resume' }).click();
    expect(await card(page, 'pay').innerText()).toContain('Closed');
  });

  it('passes an accessibility audit in light and dark, and fits a phone', async () => {
    const page = await visit((await troubledFleet()).url, {
      colorScheme: 'dark',
      viewport: { width: 320, height: 700 },
    });
    await card(page, 'pay').waitFor();
    await page.evaluate(axe.source);
    const audit = async () => {
      const { violations } = await page.evaluate<any>(
        'axe.run({ resultTypes: ["violations"], preload: false })',
      );
      expect(violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual([]);
      expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(320);
      return page.evaluate('getComputedStyle(document.body).backgroundColor');
    };
    expect(await audit()).toBe('rgb(13, 17, 23)');
    await page.getByRole('button', { name: 'Light' }).click();
    expect(await audit()).toBe('rgb(243, 245, 248)');
    await page.getByRole('button', { name: 'List' }).click();
    await card(page, 'pay').click();
    await audit();
  });

  it('lists 500 commands, draws those in view, and brings one that opens to the top with its focus', async () => {
    const frames = Array.from({ length: 500 }, (_, at) => command(`command${at}`, { success: at + 1 }));
    const only = await instance(...frames);
    const { url } = await standalone(`${only.url}/?delay=200000`);
    await reportWhere(url, hasRow('command499'));
    const page = await visit(url);
    await eventually(() => names(page)).toEqual(frames.map(({ name }) => name));
    expect(await page.locator('.card .curve').count()).toBeLessThan(50);

    const last = page.locator('[aria-label=command499]');
    await last.locator('button').focus();
    await eventually(() => figures(last)).toMatchObject({ Success: '500' });
    only.send(command('command499', { isCircuitBreakerOpen: true }));
    await eventually(async () => (await names(page))[0]).toBe('command499');
    expect(await page.evaluate('document.activeElement.textContent')).toBe('command499');
  });
});
