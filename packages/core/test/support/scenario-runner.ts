import {
  Hystrix,
  HystrixBadRequestException,
  HystrixRequestCache,
  HystrixRequestContext,
  HystrixRuntimeException,
  JAVA_DEFAULTS,
} from 'hystrix-ts/core';
import { configure, elapse, outcomeOf, sleep, statusOf } from './harness.js';

const GAP_BETWEEN_CONCURRENT_CALLS = 15;

class ScriptedError extends Error {}

async function act({ does, ms }, value, signal) {
  if (ms > 0) await sleep(ms, signal);
  if (does === 'throw') throw new ScriptedError(value);
  if (does === 'badRequest') throw new HystrixBadRequestException('bad request');
  return value;
}

/** Java wraps every error; here the body's or the fallback's own reaches the caller. */
function failureTypeOf(error) {
  if (error instanceof ScriptedError) return 'COMMAND_EXCEPTION';
  if (error instanceof HystrixBadRequestException) return 'BAD_REQUEST_EXCEPTION';
  if (error instanceof HystrixRuntimeException) return error.failureType;
  return `unexpected: ${error}`;
}

function poolOf(scenario, commandKey) {
  return scenario.commands[commandKey].poolKey ?? `pool-of-${commandKey}`;
}

function applyProperties(scenario, commandKey, { properties, poolProperties = {} }) {
  configure('command', commandKey, properties);
  configure('threadpool', poolOf(scenario, commandKey), poolProperties);
}

function startCall(command, step) {
  const call = { ran: false };
  const body = (signal) => {
    call.ran = true;
    return act(step, 'value', step.ignoresInterrupt ? undefined : signal);
  };
  const { result, events } = command({ body, cacheKey: step.cacheKey });
  call.events = events;
  call.answered = result.then(
    (outcome) => (call.answer = { outcome }),
    (error) => (call.answer = { outcome: 'error', failureType: failureTypeOf(error) }),
  );
  return call;
}

function allAnswered(calls) {
  return outcomeOf(Promise.all(calls.map((call) => call.answered)));
}

async function makeCalls(command, step) {
  const calls = [];
  while (calls.length < step.times) {
    if (calls.length > 0) await (step.concurrent ? elapse(GAP_BETWEEN_CONCURRENT_CALLS) : allAnswered(calls));
    calls.push(startCall(command, step));
  }
  if (!step.background) await allAnswered(calls);
  return calls;
}

/** A command is listed from its first call, so an unused one is given a call that has no effect on health. */
async function readCircuit(command, commandKey) {
  if (statusOf(commandKey) === undefined) await makeCalls(command, { does: 'badRequest', ms: 0, times: 1 });
  return statusOf(commandKey).circuit === 'CLOSED' ? 'closed' : 'open';
}

/**
 * Plays a recorded scenario, and gives what each step observed in the recording's own form.
 * `define(options, fallback)` makes a command; calling that with `{ body, cacheKey }` gives `{ result, events() }`.
 */
export async function replay(scenario, define) {
  Hystrix.configure(JAVA_DEFAULTS);
  const commands = {};
  for (const [commandKey, spec] of Object.entries(scenario.commands)) {
    applyProperties(scenario, commandKey, spec);
    const fallback = spec.fallback ? () => act(spec.fallback, 'fallback') : undefined;
    commands[commandKey] = define({ commandKey, threadPoolKey: poolOf(scenario, commandKey) }, fallback);
  }

  let context = HystrixRequestContext.initializeContext();
  const results = [];
  for (const step of scenario.steps) {
    let result;
    if ('call' in step) result = await makeCalls(commands[step.call], step);
    else if ('circuit' in step) result = await readCircuit(commands[step.circuit], step.circuit);
    else if ('wait' in step) await elapse(step.wait);
    else if ('set' in step) applyProperties(scenario, step.set, step);
    else if ('clearCache' in step) HystrixRequestCache.clear(step.clearCache, step.cacheKey);
    else if ('newRequest' in step) {
      context.shutdown();
      context = HystrixRequestContext.initializeContext();
    } else throw new Error(`Unknown step ${JSON.stringify(step)}`);
    results.push(result);
  }
  await allAnswered(results.filter(Array.isArray).flat());
  context.shutdown();

  const observe = ({ answer, ran, events }) => ({ ...answer, ran, events: events() });
  return results.map((result) => (Array.isArray(result) ? result.map(observe) : result));
}
