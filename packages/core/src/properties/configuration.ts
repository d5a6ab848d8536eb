import { HystrixDefinitionException } from '../exceptions.js';
import { describe } from '../support/describe.js';
import { formatKey, nearestKey, parseKey } from './configuration-key.js';
import type { DeclaredProperties } from './declared.js';
import { inOrder, isLoose, type Layer, variableForm } from './layer.js';
import { PROPERTIES, type PropertyKind, type PropertyValue, type PropertyValues } from './table.js';
import { parseValue } from './values.js';

/** Flat `hystrix.*` keys with their values. `null` removes a key. */
export type Settings = Readonly<Record<string, PropertyValue | null | undefined>>;

/** Checks every key and value, and gives them in canonical form. Throws on the first that is wrong. */
export function parseSettings(settings: Settings): Map<string, PropertyValue | null> {
  if (typeof settings !== 'object' || settings === null || Symbol.iterator in settings) {
    throw new HystrixDefinitionException(
      `Settings must be a plain object of hystrix.* keys, but are ${describe(settings)}.`,
    );
  }
  const parsed = new Map<string, PropertyValue | null>();
  for (const [written, value] of Object.entries(settings)) {
    const key = parseKey(written);
    if (key === undefined) {
      throw new HystrixDefinitionException(
        `There is no setting ${describe(written)}. Did you mean ${describe(nearestKey(written))}?`,
      );
    }
    if (value === undefined) continue;
    const canonical = formatKey(key);
    parsed.set(canonical, value === null ? null : parseValue(key.kind, key.name, value, describe(canonical)));
  }
  return parsed;
}

/** What code says of one command, pool or collapser. */
export interface PropertySubject {
  /** The names under which configuration may address it, the most specific first. */
  readonly targets: readonly string[];
  readonly declared: DeclaredProperties;
  /** Replaces built-in values, below all configuration. */
  readonly builtIn?: DeclaredProperties | undefined;
}

interface RankedValue {
  readonly name: string;
  readonly value: PropertyValue;
  /** That of its layer; a higher one wins. */
  readonly rank: number;
}

function builtInValues(kind: PropertyKind): Record<string, PropertyValue | null> {
  return Object.fromEntries(Object.entries(PROPERTIES[kind]).map(([name, spec]) => [name, spec.default]));
}

const BUILT_IN = {
  command: builtInValues('command'),
  threadpool: builtInValues('threadpool'),
  collapser: builtInValues('collapser'),
};

/** The settings made while the program runs, and the order in which they meet those from code. */
export class Configuration {
  version = 0;
  private readonly fromCode = new Map<string, PropertyValue>();
  /** By whatever set them. */
  private readonly layers = new Map<object, Layer>();
  /** By `kind.target`, so that a command finds all of its own at once; by `kind:TARGET` if spelled loosely. */
  private byTarget = new Map<string, RankedValue[]>();

  /** All or nothing. */
  update(settings: Settings): void {
    for (const [key, value] of parseSettings(settings)) {
      if (value === null) this.fromCode.delete(key);
      else this.fromCode.set(key, value);
    }
    this.index();
  }

  /** Replaces all that `owner` set before; with no layer, withdraws it. */
  setLayer(owner: object, layer: Layer | undefined): void {
    if (layer === undefined) this.layers.delete(owner);
    else this.layers.set(owner, layer);
    this.index();
  }

  /** Weakest first. */
  allLayers(): Layer[] {
    return inOrder([{ source: 'code', values: this.fromCode }, ...this.layers.values()]);
  }

  clear(): void {
    this.fromCode.clear();
    this.layers.clear();
    this.index();
  }

  resolve<Kind extends PropertyKind>(kind: Kind, subject: PropertySubject): PropertyValues<Kind> {
    const configured = (target: string): DeclaredProperties => {
      // Within a layer, the exact spelling wins.
      const subjects = [`${kind}:${variableForm(target)}`, `${kind}.${target}`];
      const found = subjects.flatMap((key) => this.byTarget.get(key) ?? []).sort((a, b) => a.rank - b.rank);
      return Object.fromEntries(found.map(({ name, value }) => [name, value]));
    };
    const values = { ...BUILT_IN[kind], ...subject.builtIn, ...configured('default'), ...subject.declared };
    for (const target of subject.targets.toReversed()) {
      if (target !== 'default') Object.assign(values, configured(target));
    }
    return Object.freeze(values) as unknown as PropertyValues<Kind>;
  }

  private index(): void {
    this.version++;
    this.byTarget = new Map();
    for (const [rank, { source, values }] of this.allLayers().entries()) {
      for (const [written, value] of values) {
        const { kind, target, name } = parseKey(written)!;
        const subject = isLoose(source, target) ? `${kind}:${variableForm(target)}` : `${kind}.${target}`;
        this.byTarget.set(subject, [...(this.byTarget.get(subject) ?? []), { name, value, rank }]);
      }
    }
  }
}
