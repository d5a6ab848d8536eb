import { describe, didYouMean, parseKey, type PropertyValue, TIMEOUT_PROPERTY } from '@hystrix-ts/core';
import type { Kind } from '../catalogue/factory.js';
import { boolean, choice, decimal, integer, text } from '../catalogue/kinds.js';
import { looseName } from '../catalogue/notation.js';
import type { Findings } from './findings.js';
import type { Setting } from './setting.js';
import { timeout } from './timeout.js';

/** Reads a key from an instance, or else from the configs that it is based on. */
type Read = <Value>(key: string, kind: Kind<Value, unknown>) => Value | undefined;
type Properties = Record<string, PropertyValue | undefined>;

interface Module {
  readonly mapped: readonly string[];
  /** Real keys for which the engine has no property. */
  readonly unmapped: readonly string[];
  translate(read: Read): Properties;
}

const count = integer(1, 1_000_000);
/** Resilience4j's default, both for the window's size and for the calls that it needs. */
const CALLS = 100;
const MOST_BASES = 16;

function circuitProperties(read: Read): Properties {
  const isTimed = read('sliding-window-type', choice('COUNT_BASED', 'TIME_BASED')) === 'TIME_BASED';
  const size = read('sliding-window-size', count) ?? read('ring-buffer-size-in-closed-state', count);
  const least = read('minimum-number-of-calls', count);
  const rate = read('failure-rate-threshold', decimal(1, 100));
  return {
    // A window of so many calls is judged once it is full, whatever the minimum.
    'circuitBreaker.requestVolumeThreshold': isTimed || !size ? least : Math.min(size, least ?? CALLS),
    'metrics.rollingStats.timeInMilliseconds': isTimed ? (size ?? CALLS) * 1000 : undefined,
    'circuitBreaker.errorThresholdPercentage': rate && Math.round(rate),
    'circuitBreaker.sleepWindowInMilliseconds': read('wait-duration-in-open-state', timeout),
  };
}

const MODULES: Readonly<Record<string, Module>> = {
  circuitbreaker: {
    mapped: [
      'sliding-window-type',
      'sliding-window-size',
      'ring-buffer-size-in-closed-state',
      'minimum-number-of-calls',
      'failure-rate-threshold',
      'wait-duration-in-open-state',
    ],
    unmapped: (
      'slow-call-rate-threshold slow-call-duration-threshold permitted-number-of-calls-in-half-open-state ' +
      'ring-buffer-size-in-half-open-state max-wait-duration-in-half-open-state initial-state ' +
      'automatic-transition-from-open-to-half-open-enabled writable-stack-trace-enabled ' +
      'register-health-indicator allow-health-indicator-to-fail event-consumer-buffer-size record-exceptions ' +
      'record-failure-predicate record-result-predicate ignore-exceptions ignore-exception-predicate ' +
      'enable-exponential-backoff exponential-backoff-multiplier exponential-max-wait-duration-in-open-state ' +
      'enable-randomized-wait randomized-wait-factor ignore-class-binding-exceptions'
    ).split(' '),
    translate: circuitProperties,
  },
  timelimiter: {
    mapped: ['timeout-duration'],
    unmapped: ['cancel-running-future', 'event-consumer-buffer-size'],
    translate(read) {
      const limit = read('timeout-duration', timeout);
      return limit === 0 ? { 'execution.timeout.enabled': false } : { [TIMEOUT_PROPERTY]: limit };
    },
  },
  bulkhead: {
    mapped: ['max-concurrent-calls'],
    unmapped: ['max-wait-duration', 'writable-stack-trace-enabled', 'event-consumer-buffer-size'],
    translate: (read) => ({
      'execution.isolation.semaphore.maxConcurrentRequests': read(
        'max-concurrent-calls',
        integer(0, 1_000_000),
      ),
    }),
  },
};

const OTHER_MODULES: Readonly<Record<string, string>> = {
  retry: 'Use the Retry filter.',
  ratelimiter: 'Use the RequestRateLimiter filter.',
};

function instancesOf(section: Setting): Setting[] {
  return ['instances', 'backends'].flatMap((key) => section.at(key)?.children ?? []);
}

/** What applies to the circuit `name`, strongest first, by Resilience4j's rules. */
function lineageOf(name: string, section: Setting): Setting[] {
  const configs = section.at('configs');
  const instance = section.at('instances')?.child(name) ?? section.at('backends')?.child(name);
  const lineage = instance === undefined ? [] : [instance];
  for (let heir = instance; ;) {
    const base = heir?.read('base-config', text);
    const own = heir === instance ? configs?.child(name) : undefined;
    const parent = base === undefined ? (own ?? configs?.child('default')) : configs?.child(base);
    if (base === undefined && (parent === undefined || lineage.includes(parent))) return lineage;
    if (parent === undefined) {
      const cure =
        didYouMean(base!, configs?.children.map((config) => config.name) ?? []) || ' Add it there.';
      return heir!.at('base-config')!.refuse(`names ${describe(base)}, which is not under 'configs'.${cure}`);
    }
    if (lineage.includes(parent)) heir!.at('base-config')!.refuse('leads back to itself.');
    if (lineage.length > MOST_BASES)
      parent.refuse(`lies under more than ${MOST_BASES} levels of base-config.`);
    lineage.push((heir = parent));
  }
}

function warnOfKeys(section: Setting, { mapped, unmapped }: Module, findings: Findings): void {
  const withoutProperty = new Set(unmapped.map(looseName));
  for (const child of section.children) {
    if (/^(metrics|tags|.*aspectorder)$/.test(looseName(child.name))) findings.unsupported(child);
    else if (!/^(instances|backends|configs)$/.test(looseName(child.name)))
      findings.stray(child, () => didYouMean(child.name, ['instances', 'configs']));
  }
  for (const group of [...instancesOf(section), ...(section.at('configs')?.children ?? [])]) {
    findings.straysUnder(group, ['base-config', ...mapped, ...unmapped]);
    for (const setting of group.children.filter(({ name }) => withoutProperty.has(looseName(name))))
      findings.warn(setting, `${describe(setting.key)} has no counterpart in Hystrix, and is ignored.`);
  }
}

/** `resilience4j.*` as `hystrix.command.*` settings, for its instances and for the circuits named `breakers`. */
export function readResilience4j(
  file: Setting,
  breakers: Iterable<string>,
  findings: Findings,
): Map<string, PropertyValue> {
  const settings = new Map<string, PropertyValue>();
  function set(circuit: string, properties: Properties): void {
    for (const [property, value] of Object.entries(properties)) {
      const key = `hystrix.command.${circuit}.${property}`;
      if (value !== undefined && parseKey(key)?.target === circuit) settings.set(key, value);
    }
  }

  for (const section of file.at('resilience4j')?.children ?? []) {
    const moduleName = looseName(section.name);
    if (!Object.hasOwn(MODULES, moduleName)) {
      findings.unsupported(
        section,
        Object.hasOwn(OTHER_MODULES, moduleName) ? OTHER_MODULES[moduleName] : '',
      );
      continue;
    }
    const module = MODULES[moduleName]!;
    warnOfKeys(section, module, findings);
    for (const circuit of new Set([...breakers, ...instancesOf(section).map(({ name }) => name)])) {
      const lineage = findings.attempt(() => lineageOf(circuit, section)) ?? [];
      const read: Read = (key, kind) =>
        findings.attempt(() => lineage.find((group) => group.at(key)?.isEmpty() === false)?.read(key, kind));
      set(circuit, module.translate(read));
    }
  }
  if (
    findings.attempt(() =>
      file.read('spring.cloud.circuitbreaker.resilience4j.disable-time-limiter', boolean),
    )
  )
    for (const circuit of breakers) set(circuit, { 'execution.timeout.enabled': false });
  return settings;
}
