import { aBoolean, checkOptions, describe } from '@hystrix-ts/core';
import { HystrixConfigException } from '../config-exception.js';
import { UNREADABLE } from '../formats/decode.js';
import type { KeyFilter } from '../formats/documents.js';
import { overlay, readEnvironment } from '../sources/environment.js';
import { layerOf, type Snapshot } from '../sources/live-source.js';
import { aNameList, anEnvironment, LISTENER_CHECKS } from '../sources/option-checks.js';
import type { Property } from '../sources/property.js';
import { type ConfigResult, toSettings } from '../sources/settings.js';
import {
  type ConfigPaths,
  type FileProperties,
  type ReadOptions,
  readProperties,
} from './read-properties.js';

export interface FileSnapshot extends Snapshot {
  readonly files: FileProperties;
}

/** `readConfig` accepts those of `loadConfig`, so that one object serves both. */
export const FILE_CHECKS = { profiles: aNameList, env: anEnvironment, watch: aBoolean, ...LISTENER_CHECKS };

export const isOurs = (key: string): boolean => /^hystrix($|[.[])/i.test(key);

/** Text pasted from a web page may be indented with no-break spaces, which YAML takes for part of a key. */
const FALSE_INDENT = /(^|\.)[^\S\t\n\v\f\r ]/;

function refuseGarbled(properties: readonly Property[], matters: KeyFilter): void {
  for (const [index, property] of properties.entries()) {
    const { key, value } = property;
    const refuse = (fault: string): never => {
      throw new HystrixConfigException(`${describe(key)} ${fault}.`, property);
    };
    if (matters(key) && (key + value).includes(UNREADABLE)) refuse('is not in UTF-8. Save the file as UTF-8');
    const above = properties[index - 1];
    const belongsToUs = matters(key) || (above?.value === '' && matters(above.key));
    if (belongsToUs && FALSE_INDENT.test(key)) refuse('is indented with a special space. Use plain spaces');
  }
}

export function readSnapshot(
  paths: ConfigPaths,
  options: ReadOptions,
  matters: KeyFilter = isOurs,
): FileSnapshot {
  const files = readProperties(paths, options, matters);
  const { properties, resolve } = files;
  refuseGarbled(properties, matters);
  const fromFiles = toSettings(properties, resolve);
  const fromEnvironment = readEnvironment(options.env ?? process.env, properties, resolve);
  return {
    files,
    settings: overlay(fromFiles.settings, fromEnvironment.settings),
    warnings: [...files.warnings, ...fromFiles.warnings, ...fromEnvironment.warnings],
    layers: [layerOf('file', fromFiles), layerOf('environment', fromEnvironment)],
  };
}

/** Reads files and `HYSTRIX_*` variables, and changes nothing. Throws on a broken file or a bad value. */
export function readConfig(paths: ConfigPaths, options: ReadOptions = {}): ConfigResult {
  checkOptions(options, FILE_CHECKS, 'readConfig');
  const { settings, warnings } = readSnapshot(paths, options);
  return { settings, warnings };
}
