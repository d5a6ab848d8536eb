import { readdirSync, readFileSync, type Stats, statSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import { HystrixConfigException } from '../config-exception.js';
import { decode } from '../formats/decode.js';
import { Documents, type KeyFilter } from '../formats/documents.js';
import { parseJson } from '../formats/json.js';
import { parseProperties } from '../formats/properties.js';
import { parseYaml } from '../formats/yaml.js';
import { LIMITS } from '../limits.js';
import type { Property } from '../sources/property.js';

/** Weakest first, for files that differ only in their ending. */
const PARSERS = new Map([
  ['.json', parseJson],
  ['.yaml', parseYaml],
  ['.yml', parseYaml],
  ['.properties', parseProperties],
]);

export interface ConfigFile {
  readonly path: string;
  readonly text: string;
  readonly documents: readonly (readonly Property[])[];
}

/** A path that was asked for: its folder, and how the names of its files begin. */
export interface Location {
  readonly folder: string;
  readonly stem: string;
}

export function locate(path: string, isFolder: boolean): Location {
  return isFolder
    ? { folder: path, stem: 'application' }
    : { folder: dirname(path), stem: basename(path, extname(path)) };
}

/** Whether a name in a location's folder is its file, or that of any profile. */
export function belongsTo({ stem }: Location, name: string): boolean {
  const ending = extname(name);
  return PARSERS.has(ending.toLowerCase()) && (name === stem + ending || name.startsWith(`${stem}-`));
}

function attempt<Result>(path: string, action: () => Result): Result {
  try {
    return action();
  } catch (cause) {
    const { code } = cause as NodeJS.ErrnoException;
    const message = code === 'ENOENT' ? 'There is no such file or folder.' : `It cannot be read (${code}).`;
    throw new HystrixConfigException(message, { file: path }, { cause });
  }
}

export function statOf(path: string): Stats {
  return attempt(path, () => statSync(path));
}

/** A location's own files, or a profile's. They come from the listing, so a profile's name cannot lead elsewhere. */
export function filesOf({ folder, stem }: Location, profile?: string): string[] {
  const present = new Set(attempt(folder, () => readdirSync(folder)));
  const names = [...PARSERS.keys()].map(
    (ending) => (profile === undefined ? stem : `${stem}-${profile}`) + ending,
  );
  return names.filter((name) => present.has(name)).map((name) => join(folder, name));
}

export function readConfigFile(path: string, matters: KeyFilter): ConfigFile {
  const refuse = (message: string): never => {
    throw new HystrixConfigException(message, { file: path });
  };
  const parse =
    PARSERS.get(extname(path).toLowerCase()) ??
    refuse('The name must end in .yml, .yaml, .properties or .json.');
  const stats = statOf(path);
  // Reading a pipe or a device might never end.
  if (!stats.isFile()) refuse('It is not a regular file.');
  if (stats.size > LIMITS.fileBytes)
    refuse(`The file is larger than the limit of ${LIMITS.fileBytes} bytes.`);
  const text = decode(
    attempt(path, () => readFileSync(path)),
    path,
    parse === parseProperties,
  );
  const documents = new Documents(path, matters);
  parse(text, documents);
  return { path, text, documents: documents.all };
}
