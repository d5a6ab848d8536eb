import { describe } from '@hystrix-ts/core';
import { HystrixConfigException } from '../config-exception.js';
import { LIMITS } from '../limits.js';
import { createResolver, type Resolver } from '../sources/placeholders.js';
import { type Environment, type Property, relaxed, splitNames, variableFor } from '../sources/property.js';
import type { ConfigWarning } from '../sources/settings.js';
import { evaluate } from './profile-expression.js';

type Document = readonly Property[];

const ON_PROFILE = ['spring.config.activate.on-profile', 'spring.profiles'];
const ON_PLATFORM = 'spring.config.activate.on-cloud-platform';
const INCLUDE = 'spring.profiles.include';

const indexes = new WeakMap<Document, Map<string, Property[]>>();

/** A key's one value, or its items if it is a list. */
function itemsOf(document: Document, key: string): Property[] {
  let index = indexes.get(document);
  if (index === undefined) {
    indexes.set(document, (index = new Map<string, Property[]>()));
    for (const property of document.filter((other) => /^spring/i.test(other.key))) {
      const list = property.key.replace(/\[\d+\]$/, '');
      const items = list === property.key ? [] : (index.get(relaxed(list)) ?? []);
      items.push(property);
      index.set(relaxed(list), items);
    }
  }
  return index.get(relaxed(key)) ?? [];
}

function conditionsOf(document: Document): Property[] {
  return ON_PROFILE.flatMap((key) => itemsOf(document, key)).filter(({ value }) => value.trim() !== '');
}

/** Spring's rules for which profiles are active, and which documents they switch on. */
export class Profiles {
  readonly warnings: ConfigWarning[] = [];
  /** The documents that hold for every profile, which alone may choose the profiles. */
  private readonly common: readonly Document[];
  private readonly resolve: Resolver;
  private readonly names = new Map<Property, string[]>();

  constructor(
    documents: readonly Document[],
    private readonly env: Environment,
  ) {
    this.common = documents.filter(
      (document) => conditionsOf(document).length === 0 && this.fitsPlatform(document),
    );
    this.resolve = createResolver(this.common.flat(), env);
  }

  /** Weakest first. `documentsFor` gives those in force under some profiles, since they may include more. */
  active(given: readonly string[], documentsFor: (profiles: readonly string[]) => Document[]): string[] {
    const included = (documents: readonly Document[]): string[] =>
      documents.flatMap((document) => this.namesIn(itemsOf(document, INCLUDE)));
    const chosen = [
      ...(this.fromEnvironment(INCLUDE) ?? []),
      ...included(this.common),
      ...(given.length > 0 ? given : this.strongest('spring.profiles.active')),
    ];
    if (chosen.length === 0) chosen.push(...this.strongest('spring.profiles.default'));
    const profiles = new Set<string>();
    for (let added = chosen.length > 0 ? chosen : ['default']; added.length > 0;) {
      for (const profile of added) this.addWithGroup(profile, profiles);
      added = included(documentsFor([...profiles])).filter((profile) => !profiles.has(profile));
    }
    return [...profiles];
  }

  applies(document: Document, profiles: readonly string[]): boolean {
    const conditions = conditionsOf(document);
    const holds = (condition: Property): boolean =>
      this.namesIn([condition]).some((expression) => {
        const value = evaluate(expression, profiles);
        if (value !== undefined) return value;
        const cure = "Use names with '!', '&' and '|', and parentheses where '&' meets '|'";
        throw new HystrixConfigException(
          `${describe(condition.value)} is no profile expression. ${cure}.`,
          condition,
        );
      });
    return this.fitsPlatform(document) && (conditions.length === 0 || conditions.some(holds));
  }

  private fitsPlatform(document: Document): boolean {
    const isKubernetes =
      this.env.KUBERNETES_SERVICE_HOST !== undefined && this.env.KUBERNETES_SERVICE_PORT !== undefined;
    const platform = isKubernetes ? 'kubernetes' : 'none';
    return itemsOf(document, ON_PLATFORM).every(({ value }) => relaxed(value) === platform);
  }

  private addWithGroup(profile: string, profiles: Set<string>): void {
    if (profiles.has(profile)) return;
    if (profiles.add(profile).size > LIMITS.profiles) {
      throw new HystrixConfigException(`More than ${LIMITS.profiles} profiles are active.`);
    }
    for (const member of this.strongest(`spring.profiles.group.${profile}`))
      this.addWithGroup(member, profiles);
  }

  private strongest(key: string): string[] {
    const document = this.common.findLast((other) => itemsOf(other, key).length > 0) ?? [];
    return this.fromEnvironment(key) ?? this.namesIn(itemsOf(document, key));
  }

  private fromEnvironment(key: string): string[] | undefined {
    const variable = variableFor(key, this.env);
    const names = variable === undefined ? [] : splitNames(this.env[variable]!);
    return names.length > 0 ? names : undefined;
  }

  private namesIn(items: readonly Property[]): string[] {
    return items.flatMap((item) => {
      if (!this.names.has(item)) this.names.set(item, this.resolveNames(item));
      return this.names.get(item)!;
    });
  }

  /** The key is Spring's, so a placeholder that fails is no error. It may hide settings, so it is not silent. */
  private resolveNames(item: Property): string[] {
    try {
      return splitNames(this.resolve(item));
    } catch {
      const { key, file, line } = item;
      const message = `${describe(key)} names no profile, since its placeholder cannot be filled in.`;
      this.warnings.push({ key, file, line, message });
      return [];
    }
  }
}
