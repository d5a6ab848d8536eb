import { describe } from '@hystrix-ts/core';
import { HystrixConfigException } from '../config-exception.js';
import { UNREADABLE } from '../formats/decode.js';
import { overlay, readEnvironment } from '../sources/environment.js';
import { layerOf, type Snapshot } from '../sources/live-source.js';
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

export const isOurs = (key: string): boolean => /^hystrix($|[.[])/i.test(key);

export function readSnapshot(paths: ConfigPaths, options: ReadOptions): FileSnapshot {
  const files = readProperties(paths, options, isOurs);
  const { properties, resolve } = files;
  const garbled = properties.find(({ key, value }) => isOurs(key) && (key + value).includes(UNREADABLE));
  if (garbled !== undefined) {
    throw new HystrixConfigException(
      `${describe(garbled.key)} is not in UTF-8. Save the file as UTF-8.`,
      garbled,
    );
  }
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
  const { settings, warnings } = readSnapshot(paths, options);
  return { settings, warnings };
}
