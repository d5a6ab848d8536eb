import { describe } from '@hystrix-ts/core';
import type * as TS from 'typescript';
import { type Context, remember, suggesting } from '../context.js';
import type { Cached } from '../model/commands.js';
import { keyShapeOf } from '../model/keys.js';
import type { Site } from '../model/site.js';
import type { Options } from '../reading/options.js';
import { isAmbient, placeWithin } from '../reading/syntax.js';
import { textOf } from '../reading/value.js';
import { canMatch, describeKey, isVague } from '../typing/key-matching.js';
import type { KeyShape } from '../typing/key-shapes.js';

/** Checks each `@CacheRemove` against everything in the program that caches. */
export class Removals {
  private readonly byName = new Map<string, Cached[]>();
  private readonly shapes = new Map<string, KeyShape[]>();
  /** A cached command whose key is not static might be the one that any removal means. */
  private hasUnknownName = false;

  constructor(
    private readonly context: Context,
    cached: readonly Cached[],
  ) {
    for (const each of cached) {
      for (const name of each.names) {
        if (typeof name === 'string') remember(this.byName, name, () => []).push(each);
        else this.hasUnknownName = true;
      }
    }
  }

  check(site: Site): void {
    for (const removal of site.plan.removals) {
      const written = removal.entries.get('commandKey');
      const keys = written?.value.kind === 'list' ? written.value.items : written ? [written] : [];
      for (const { node, value } of keys) {
        const name = textOf(value)?.trim();
        if (name === undefined || this.mayBeInherited(site, name)) continue;
        const place = placeWithin(removal.home, node);
        if (this.byName.has(name)) this.checkKey(site, removal, name, place);
        else if (!this.hasUnknownName) this.reportUnknown(site, name, place);
      }
    }
  }

  /** A method from a declaration file shows no decorators, so it may well be cached. */
  private mayBeInherited({ holder, host }: Site, name: string): boolean {
    const symbol = holder.getProperty(name.slice(name.lastIndexOf('.') + 1));
    return symbol?.declarations?.some(isAmbient) ?? (host.info?.isMixin === true && !this.byName.has(name));
  }

  private reportUnknown({ label, holder }: Site, name: string, place: TS.Node): void {
    const cure = holder.getProperty(name)
      ? `Put @CacheResult on ${name}. If it has a commandKey of its own, name that.`
      : suggesting(name, this.byName.keys(), 'Name the commandKey of a command that has @CacheResult.');
    const message = `${label}: @CacheRemove clears ${describe(name)}, but no cached command in the program has that key.`;
    this.context.report.warn('unknownCachedKey', place, message, cure, name);
  }

  private checkKey(site: Site, removal: Options, name: string, place: TS.Node): void {
    const allEntries = removal.entries.get('allEntries')?.value;
    if (allEntries !== undefined && !(allEntries.kind === 'primitive' && allEntries.value === false)) return;
    const own = keyShapeOf(this.context, site, removal);
    if (own === undefined) return;
    const cached = this.byName.get(name)!;
    // Many classes may cache under one name, but their keys come in few shapes.
    const shapes = remember(this.shapes, name, () => {
      const all = cached.map(({ shape }) => shape());
      return [...new Map(all.map((shape) => [shape && describeKey(shape), shape])).values()];
    });
    if (shapes.some((shape) => shape === undefined || canMatch(own, shape))) return;
    const message =
      `${site.label}: @CacheRemove can never clear an entry of ${cached[0]!.label}. ` +
      `Its key is ${describeKey(own)}, but that command's is ${describeKey(shapes[0]!)}.`;
    const cure = 'Make the same key with @CacheKey, cacheKey or cacheKeyMethod, or set allEntries: true.';
    const isUncertain = this.hasUnknownName || [own, ...shapes].some((shape) => isVague(shape!));
    this.context.report[isUncertain ? 'warn' : 'error']('keyNeverMatches', place, message, cure, name);
  }
}
