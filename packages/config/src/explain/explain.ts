import { formatKey, parseKey, parseSettings, PROPERTIES } from '@hystrix-ts/core';
import { readSnapshot } from '../files/read-config.js';
import { readOverrides, type RedisTarget } from '../fleet/redis/overrides.js';
import type { ConfigServerOptions } from '../server/options.js';
import { readConfigServer } from '../server/read-server.js';
import type { ConfigWarning } from '../sources/settings.js';
import { isLooseKey, type Key, type Parsed, reaches, type Statement, statementsOf } from './statements.js';

export interface Explanation extends Pick<Statement, 'key'> {
  readonly inForce: Statement;
  /** Strongest first. */
  readonly overrides: readonly Statement[];
}

export interface ExplainedSources {
  readonly files: readonly string[];
  readonly profiles?: readonly string[] | undefined;
  readonly server?: ({ readonly url: string } & ConfigServerOptions) | undefined;
  readonly redis?: RedisTarget | undefined;
}

/** The targets that a command answers to, strongest first: `UserService.getUser`, `getUser`, `default`. */
function targetsFor(target: string): string[] {
  const method = /^[A-Z][\w$]*\.([\w$]+)$/.exec(target)?.[1];
  return [...new Set([target, method ?? target, 'default'])];
}

function explain(key: Key, statements: readonly Parsed[]): Explanation {
  const { kind, target, name } = key;
  const alike = statements.filter(({ parts }) => parts.kind === kind && parts.name === name).reverse();
  const configured = targetsFor(target).flatMap((each) =>
    alike
      .filter((statement) => reaches(statement, each))
      .map(({ value, source, origin }): Statement => ({
        key: formatKey({ ...key, target: each }),
        value,
        source,
        origin,
      })),
  );
  const builtIn: Statement = {
    key: formatKey({ ...key, target: 'default' }),
    value: PROPERTIES[kind][name]!.default,
    source: 'built-in',
    origin: 'built in',
  };
  const [inForce, ...overrides] = [...configured, builtIn];
  return { key: formatKey(key), inForce: inForce!, overrides };
}

/** A variable's capitals take the spelling of the other sources, where they have one. */
function everyKey(statements: readonly Parsed[]): Key[] {
  const exact = statements.filter((statement) => !isLooseKey(statement)).map(({ parts }) => parts);
  return statements.flatMap((statement) => {
    const { parts } = statement;
    if (!isLooseKey(statement)) return [parts];
    const spelled = exact.filter(({ kind, target }) => kind === parts.kind && reaches(statement, target));
    return spelled.length > 0 ? spelled.map(({ target }) => ({ ...parts, target })) : [parts];
  });
}

/** All that is configured for a command, pool or collapser, by its key or through `default`. */
function keysFor(target: string, statements: readonly Parsed[]): Key[] {
  const reaching = statements.filter((statement) =>
    targetsFor(target).some((each) => reaches(statement, each)),
  );
  const ownKinds = reaching.filter((statement) => reaches(statement, target)).map(({ parts }) => parts.kind);
  const kinds = new Set(ownKinds.length > 0 ? ownKinds : ['command']);
  return reaching.filter(({ parts }) => kinds.has(parts.kind)).map(({ parts }) => ({ ...parts, target }));
}

/**
 * Reads the sources as an instance would, changes nothing, and says where each value comes from. `subject` narrows
 * it to one `hystrix.*` key, or to the key of a command, pool or collapser.
 */
export async function explainConfig(
  { files, profiles, server, redis }: ExplainedSources,
  subject?: string,
): Promise<{ settings: Explanation[]; warnings: ConfigWarning[] }> {
  const isFullKey = subject !== undefined && /^hystrix\./i.test(subject);
  // This throws for a misspelled key, naming the nearest.
  if (isFullKey) parseSettings({ [subject]: null });

  const local = readSnapshot(files, { profiles });
  const { url, ...query } = server ?? {};
  const [served, stored] = await Promise.all([
    url === undefined ? undefined : readConfigServer(url, { profiles: local.files.profiles, ...query }),
    redis && readOverrides(redis),
  ]);
  const [fromFiles, fromEnvironment] = local.layers;
  const statements = [
    ...statementsOf(fromFiles!, local.files.properties),
    // As in the engine, a variable with the exact key wins over one in capitals.
    ...statementsOf(fromEnvironment!).sort((a, b) => Number(isLooseKey(b)) - Number(isLooseKey(a))),
    ...(served?.layers ?? []).flatMap((layer) => statementsOf(layer, served?.properties)),
    ...(stored?.layers ?? []).flatMap((layer) => statementsOf(layer)),
  ];

  let keys = isFullKey ? [parseKey(subject)!] : undefined;
  keys ??= subject === undefined ? everyKey(statements) : keysFor(subject, statements);
  const byName = new Map(keys.map((key) => [formatKey(key), key]));
  return {
    settings: [...byName.keys()].sort().map((name) => explain(byName.get(name)!, statements)),
    warnings: [local, served, stored].flatMap((reading) => reading?.warnings ?? []),
  };
}
