import { resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { checkOptions } from '@hystrix-ts/core';
import { type ConfigSource, LiveSource, type SourceOptions } from '../sources/live-source.js';
import { mayBeHalfWritten, refuseHalfWritten } from './half-written.js';
import { FILE_CHECKS, type FileSnapshot, readSnapshot } from './read-config.js';
import { type ConfigPaths, pathsOf, type ReadOptions } from './read-properties.js';
import { type Change, watchFiles } from './watch.js';

export interface LoadOptions extends ReadOptions, SourceOptions {
  /** Applies each change to the files, until `close()`. */
  watch?: boolean | undefined;
}

/** Puts files and `HYSTRIX_*` variables in force before it returns. Throws on a broken file or a bad value. */
export function loadConfig(paths: ConfigPaths, options: LoadOptions = {}): ConfigSource {
  checkOptions(options, FILE_CHECKS, 'loadConfig');
  // The working directory may change before the next read.
  const absolute = pathsOf(paths).map((path) => resolve(path));
  let good = readSnapshot(absolute, options);
  let hasFailed = false;

  function readAgain(): FileSnapshot {
    const next = readSnapshot(absolute, options);
    refuseHalfWritten(good.files, next.files);
    return next;
  }

  function readChange(): Change {
    try {
      const next = readAgain();
      const losesSetting = Object.keys(good.settings).some((key) => !(key in next.settings));
      const apply = (): void => {
        if (hasFailed || !isDeepStrictEqual(good.files.texts, next.files.texts)) source.apply((good = next));
        hasFailed = false;
      };
      return { isDoubtful: losesSetting || mayBeHalfWritten(good.files, next.files), apply };
    } catch (error) {
      hasFailed = true;
      return { isDoubtful: false, apply: () => source.report(error) };
    }
  }

  const watcher = options.watch === true ? watchFiles(absolute, readChange) : undefined;
  const source = new LiveSource(
    { name: JSON.stringify(absolute), read: () => (good = readAgain()), close: () => watcher?.close() },
    options,
  );
  source.apply(good);
  return source;
}
