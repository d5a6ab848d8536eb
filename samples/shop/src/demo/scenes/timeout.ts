import { once } from 'node:events';
import { type Exchange, HEALTHY } from '../../backend.js';
import type { Shop } from '../../shop.js';
import { observe } from '../observer.js';
import { aside, conclusion, heading, milliseconds, row } from '../print.js';

export async function timeout({ backend, recommendations }: Shop): Promise<void> {
  heading('3. A slow call', 'The timeout answers with the fallback, and its signal aborts the HTTP request.');

  const prompt = await observe(backend, () => recommendations.recommend(1));
  row('recommend(1)', prompt.answer.join(', '), prompt);

  backend.conditions = { ...HEALTHY, delay: 5000 };
  aside(`the backend now takes ${milliseconds(backend.conditions.delay)} to answer`);

  // The backend learns of the abort just after the caller has its answer, so wait for both.
  const requestEnds = once(backend, 'exchange') as Promise<[Exchange]>;
  const slow = await observe(backend, () => recommendations.recommend(1));
  const [exchange] = await requestEnds;
  row('recommend(1)', slow.answer.join(', '), { ...slow, exchanges: [exchange] });
  backend.conditions = HEALTHY;

  const fate = exchange.outcome === 'aborted' ? 'aborted' : 'run to its end';
  conclusion(
    `The caller waited ${milliseconds(slow.duration)}. ` +
      `The backend saw the request ${fate} after ${milliseconds(exchange.duration)}.`,
  );
}
