import { describe } from '@hystrix-ts/core';
import type * as TS from 'typescript';
import { type Context, suggesting } from '../context.js';
import { serviceKeyOf, stepsOf, writtenParameters } from '../model/keys.js';
import type { KeyParameter } from '../model/plans.js';
import { namingIn, type Site } from '../model/site.js';
import { layerWith, type Options, placeOf } from '../reading/options.js';
import { placeWithin } from '../reading/syntax.js';
import { misfitOf } from '../typing/fit.js';
import { signatureOf } from '../typing/key-shapes.js';
import { parametersOf } from '../typing/parameters.js';
import { follow } from '../typing/paths.js';
import { requireNamed } from './named-methods.js';

/** `subject` is what the message calls the key method or function. */
function checkKeyMaker(
  context: Context,
  site: Site,
  maker: readonly TS.Signature[],
  subject: string,
  place: TS.Node,
): void {
  const calls = site.signatures.map((each) => ({
    parameters: parametersOf(context, each),
    passesError: false,
    isBivariant: site.host.info === undefined,
  }));
  const misfit = misfitOf(context, calls, maker);
  if (misfit === undefined) return;
  const message = `${site.label}: ${subject} ${misfit.problem}.`;
  context.report.error(misfit.fault, place, message, `Give it the parameters of ${site.name}.`, site.name);
}

function checkKeyOptions(context: Context, site: Site, options: Options): void {
  const naming = namingIn([options], 'cacheKeyMethod');
  const method = requireNamed(context, site, naming);
  if (method !== undefined)
    checkKeyMaker(
      context,
      site,
      method.signatures,
      `cacheKeyMethod ${describe(naming!.name)}`,
      placeOf(options, 'cacheKeyMethod'),
    );
  const maker = signatureOf(context, options.entries.get('cacheKey')?.value);
  if (maker !== undefined) checkKeyMaker(context, site, [maker], 'cacheKey', placeOf(options, 'cacheKey'));
}

function checkServiceKey(context: Context, site: Site): void {
  const maker = signatureOf(context, serviceKeyOf(site));
  const options = maker && layerWith(site.host.defaults, 'cacheKeys');
  if (maker && options)
    checkKeyMaker(
      context,
      site,
      [maker],
      `cacheKeys.${site.name}`,
      placeWithin(options.home, maker.declaration!),
    );
}

function checkPath(context: Context, site: Site, marked: KeyParameter): void {
  const { report, checker } = context;
  const { decorator, argument = decorator } = marked.use;
  const place = placeWithin(decorator, argument);
  const steps = stepsOf(marked);
  if (marked.path.kind === 'unknown') return;
  if (steps === undefined || steps.includes('')) {
    const message = `${site.label}: @CacheKey's path must be property names joined by dots.`;
    return report.error('badValue', place, message, "Write it as in 'profile.email'.");
  }
  const { fixed, rest } = writtenParameters(context, site);
  const type = fixed[marked.position]?.type ?? rest;
  const lacking = type && follow(context, type, steps).lacking;
  if (lacking === undefined) return;
  const holder = lacking.in.map((each) => checker.typeToString(each)).join(' | ');
  const names = lacking.in.flatMap((each) => each.getProperties().map(({ name }) => name));
  const message = `${site.label}: @CacheKey(${describe(steps.join('.'))}) names ${describe(lacking.name)}, which ${holder} lacks.`;
  report.error(
    'missingKeyPath',
    place,
    message,
    suggesting(lacking.name, names, "Name a property of the parameter's type."),
  );
}

/** The option that certainly makes the key in place of the `@CacheKey` parameters. */
function replacementIn({ entries }: Options): string | undefined {
  return ['cacheKey', 'cacheKeyMethod', 'allEntries'].find((option) => {
    const value = entries.get(option)?.value;
    return value?.kind === 'function' || (value?.kind === 'primitive' && Boolean(value.value));
  });
}

function checkUse({ report }: Context, site: Site, users: readonly Options[]): void {
  const { keyParameters, hidden } = site.plan;
  const replacements = users.map(replacementIn);
  if (replacements.includes(undefined) || hidden.includes('CacheRemove')) return;
  const [problem, cure] =
    users.length === 0
      ? ['the method has neither @CacheResult nor @CacheRemove', 'Add one of them, or remove @CacheKey.']
      : [`${replacements[0]} takes its place`, `Remove @CacheKey or ${replacements[0]}.`];
  for (const { use } of keyParameters)
    report.warn(
      'unusedCacheKey',
      use.decorator,
      `${site.label}: nothing uses this @CacheKey, because ${problem}.`,
      cure,
    );
}

export function checkCacheKeys(context: Context, site: Site): void {
  const { cache, removals, keyParameters } = site.plan;
  const users = cache ? [cache, ...removals] : removals;
  for (const options of users) checkKeyOptions(context, site, options);
  if (cache === undefined) checkServiceKey(context, site);
  if (keyParameters.length === 0) return;
  checkUse(context, site, users);
  for (const marked of keyParameters) checkPath(context, site, marked);
}
