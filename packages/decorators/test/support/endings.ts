import { Hystrix } from 'hystrix-ts';
import { Boom, configure, fail, forceOpen, NotFound, sleep, UserNotFound, Invalid } from './harness.js';
import { ran, see } from './replay.js';

const ERRORS = { fail: Boom, NotFound, UserNotFound, Invalid };

/** A body that does as it is told: succeeds, is slow, or throws. */
export async function body(how: unknown = 'ok') {
  ran('body');
  if (how === 'slow') await sleep(5000);
  else if (how instanceof Error) fail(how);
  else if (how !== 'ok') fail(new ERRORS[how as string]('body'));
  return 'body';
}

/** Sees a failure, a timeout, a short circuit, a pool rejection and a semaphore rejection, and gives the errors. */
export async function seeEveryEnding(service: object, commandKey: string) {
  const call = (how: string) => service[commandKey](how);
  const occupy = () => void call('slow').catch(() => {});
  const outcomes = [await see(() => call('fail')), await see(() => call('slow'))];

  forceOpen(commandKey);
  outcomes.push(await see(() => call('ok')));
  forceOpen(commandKey, false);

  Hystrix.configure({ [`hystrix.threadpool.${service.constructor.name}.coreSize`]: 1 });
  occupy();
  outcomes.push(await see(() => call('ok')));

  configure(commandKey, {
    'execution.isolation.strategy': 'SEMAPHORE',
    'execution.isolation.semaphore.maxConcurrentRequests': 1,
  });
  occupy();
  outcomes.push(await see(() => call('ok')));
  return outcomes.map(({ error }) => error);
}
