import { isDeepStrictEqual } from 'node:util';
import {
  type Change,
  HystrixConfigException,
  mayBeHalfWritten,
  refuseHalfWritten,
  type Watcher,
  watchFiles,
} from '@hystrix-ts/config';
import { type FileOptions, type Files, matters, readFiles } from '../loading/files.js';
import { faultOf } from '../loading/findings.js';
import { PREFIX, WEBFLUX_PREFIX } from '../loading/sections.js';

export interface Follower {
  /** Those in force. */
  current(): Files;
  /** Throws if they cannot be put in force. */
  take(files: Files): void;
  fail(error: unknown): void;
}

function listsRoutes({ root }: Files): boolean {
  return [PREFIX, WEBFLUX_PREFIX].some((prefix) => root.at(`${prefix}.routes`) !== undefined);
}

/** Reads the files again, and throws if one is plainly cut short. */
export function readAgain(options: FileOptions, before: Files): Files {
  const after = readFiles(options);
  if (before.snapshot !== undefined) refuseHalfWritten(before.snapshot.files, after.snapshot!.files, matters);
  if (listsRoutes(before) && !listsRoutes(after)) {
    const fault = `'${PREFIX}.routes' is gone. To remove every route, write 'routes: []'.`;
    throw new HystrixConfigException(fault, after.root.place);
  }
  return after;
}

function withOutcome(error: unknown): Error {
  const outcome = 'The old routes stay in force.';
  if (!(error instanceof HystrixConfigException))
    return new Error(`${(error as Error).message}\n${outcome}`, { cause: error });
  const place = error.file === undefined ? undefined : { file: error.file, line: error.line };
  return new HystrixConfigException(`${faultOf(error)}\n${outcome}`, place, { cause: error });
}

/** Hands on each change once the files have come to rest. */
export function followFiles(options: FileOptions, follower: Follower): Watcher {
  let hasFailed = false;

  function fail(error: unknown): void {
    hasFailed = true;
    follower.fail(withOutcome(error));
  }

  function apply(files: Files): void {
    const isSame = isDeepStrictEqual(follower.current().snapshot!.files.texts, files.snapshot!.files.texts);
    if (isSame && !hasFailed) return;
    try {
      follower.take(files);
      hasFailed = false;
    } catch (error) {
      fail(error);
    }
  }

  return watchFiles(options.paths, (): Change => {
    try {
      const before = follower.current();
      const after = readAgain(options, before);
      return {
        isDoubtful: mayBeHalfWritten(before.snapshot!.files, after.snapshot!.files),
        apply: () => apply(after),
      };
    } catch (error) {
      return { isDoubtful: false, apply: () => fail(error) };
    }
  });
}
