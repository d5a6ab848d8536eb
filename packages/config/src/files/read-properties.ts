import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe } from '@hystrix-ts/core';
import { HystrixConfigException } from '../config-exception.js';
import type { KeyFilter } from '../formats/documents.js';
import { createResolver, type Resolver } from '../sources/placeholders.js';
import { type Environment, type Property, splitNames } from '../sources/property.js';
import type { ConfigWarning } from '../sources/settings.js';
import { type ConfigFile, filesOf, locate, readConfigFile, statOf } from './config-file.js';
import { withoutReplacedLists } from './lists.js';
import { Profiles } from './profiles.js';

/** Files, or folders that hold `application.*`. A later one wins. */
export type ConfigPaths = string | URL | readonly (string | URL)[];

export interface ReadOptions {
  /** The active profiles, in place of `SPRING_PROFILES_ACTIVE` and `spring.profiles.active`. A later one wins. */
  profiles?: string | readonly string[] | undefined;
  /** Defaults to `process.env`. */
  env?: Environment | undefined;
}

export interface FileProperty extends Property {
  /** Its document's rank; a higher one wins. */
  readonly source: number;
}

export interface FileProperties {
  /**
   * Those of the active documents, weakest first, and in the order written within each. Of a repeated key, the last
   * wins. A list that a stronger document replaces is left out.
   */
  readonly properties: readonly FileProperty[];
  readonly resolve: Resolver;
  readonly profiles: readonly string[];
  readonly warnings: readonly ConfigWarning[];
  /** The text of each file that was read, by path. */
  readonly texts: ReadonlyMap<string, string>;
}

export function pathsOf(paths: ConfigPaths): string[] {
  return [paths].flat().map((written: unknown) => {
    const path = written instanceof URL ? written.href : written;
    if (typeof path !== 'string' || path === '')
      throw new HystrixConfigException(`Expected the path of a file or folder, but got ${describe(path)}.`);
    if (path.startsWith('file://')) return fileURLToPath(path);
    if (!/^\w{2,}:\/\//.test(path)) return path;
    throw new HystrixConfigException(
      'Expected the path of a file or folder, but got a URL. For a config server, use loadConfigServer.',
    );
  });
}

/** A file that is named twice counts where it is strongest. */
function lastOfEach(paths: readonly string[]): string[] {
  const absolute = paths.map((path) => resolve(path));
  return paths.filter((_, index) => absolute.lastIndexOf(absolute[index]!) === index);
}

/** Reads every key, ours or not. A key repeated within a YAML or JSON map is an error if it `matters`. */
export function readProperties(
  paths: ConfigPaths,
  { profiles: given = [], env = process.env }: ReadOptions = {},
  matters: KeyFilter = () => true,
): FileProperties {
  const files = new Map<string, ConfigFile>();
  const documentsIn = (path: string): ConfigFile['documents'] => {
    if (!files.has(path)) files.set(path, readConfigFile(path, matters));
    return files.get(path)!.documents;
  };
  const places = pathsOf(paths).map((path) => {
    const isFolder = statOf(path).isDirectory();
    const location = locate(path, isFolder);
    return { path, location, own: isFolder ? filesOf(location) : [path] };
  });
  const filesFor = ({ location, own }: (typeof places)[number], profiles: readonly string[]): string[] => [
    ...own,
    ...profiles.flatMap((profile) => filesOf(location, profile)),
  ];

  const rules = new Profiles(places.flatMap(({ own }) => own).flatMap(documentsIn), env);
  const documentsFor = (profiles: readonly string[]): (readonly Property[])[] =>
    lastOfEach(places.flatMap((place) => filesFor(place, profiles)))
      .flatMap(documentsIn)
      .filter((document) => rules.applies(document, profiles));
  const profiles = rules.active(splitNames(String(given)), documentsFor);

  const bare = places.find((place) => filesFor(place, profiles).length === 0);
  if (bare !== undefined) {
    const message = 'The folder has no application.yml, .yaml, .properties or .json.';
    throw new HystrixConfigException(message, { file: bare.path });
  }
  const properties = withoutReplacedLists(documentsFor(profiles)).flatMap((document, source) =>
    document.map((property) => ({ ...property, source })),
  );
  const texts = new Map([...files].map(([path, { text }]) => [path, text]));
  return { properties, resolve: createResolver(properties, env), profiles, warnings: rules.warnings, texts };
}
