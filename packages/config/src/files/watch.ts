import { type FSWatcher, watch } from 'node:fs';
import { readdir, realpath, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { belongsTo, locate } from './config-file.js';

/** In milliseconds. docs/configuration.md states them. */
const QUIET = 200;
const QUIET_WHEN_IN_DOUBT = 1000;
const LOOK_SOON = 50;
/** For what raises no event: network drives, some container mounts, a folder that is replaced. */
const LOOK_ANYWAY = 1000;

/** What was read from the files, and is not yet in force. */
export interface Change {
  /** The writer may only have paused, so the files must rest for longer. */
  readonly isDoubtful: boolean;
  apply(): void;
}

export interface Watcher {
  close(): void;
}

interface Survey {
  /** Differs whenever a file that could be read does. */
  readonly stamp: string;
  readonly folders: readonly string[];
}

const missing = (): undefined => undefined;

async function survey(path: string): Promise<Survey> {
  const location = locate(path, (await stat(path).catch(missing))?.isDirectory() ?? false);
  const names = (await readdir(location.folder).catch(missing)) ?? [];
  const files = names.filter((name) => belongsTo(location, name)).map((name) => join(location.folder, name));
  const folders = [location.folder];
  let stamp = '';
  for (const file of files.sort()) {
    const [stats, target] = await Promise.all([stat(file).catch(missing), realpath(file).catch(missing)]);
    stamp += JSON.stringify([file, target, stats?.ino, stats?.size, stats?.mtimeMs, stats?.ctimeMs]);
    if (target !== undefined) folders.push(dirname(target));
  }
  return { stamp, folders };
}

/** Events only say when to look. What counts is the stamp, so it does not matter how a file was replaced. */
class FileWatcher implements Watcher {
  private readonly folders = new Map<string, FSWatcher>();
  private timer: NodeJS.Timeout | undefined;
  private isLookingSoon = false;
  private isClosed = false;
  private stamp: string | undefined;
  /** Set from a change of the stamp until that change is applied. */
  private pending: { readonly since: number; change?: Change } | undefined;

  constructor(
    private readonly paths: readonly string[],
    private readonly read: () => Change,
  ) {
    this.lookIn(0);
  }

  close(): void {
    this.isClosed = true;
    clearTimeout(this.timer);
    this.listenTo([]);
  }

  private lookIn(delay: number): void {
    clearTimeout(this.timer);
    this.isLookingSoon = delay <= LOOK_SOON;
    if (!this.isClosed) this.timer = setTimeout(() => void this.look(), delay).unref();
  }

  private async look(): Promise<void> {
    this.isLookingSoon = true;
    const surveys = await Promise.all(this.paths.map(survey));
    if (this.isClosed) return;
    this.listenTo(surveys.flatMap(({ folders }) => folders));
    this.advance(surveys.map(({ stamp }) => stamp).join());
    this.lookIn(this.pending === undefined ? LOOK_ANYWAY : LOOK_SOON);
  }

  /** A change is read at one look and applied at a later one, which proves that nothing moved during the read. */
  private advance(stamp: string): void {
    if (stamp !== this.stamp) [this.stamp, this.pending] = [stamp, { since: performance.now() }];
    if (this.pending === undefined) return;
    const { since, change } = this.pending;
    const quiet = performance.now() - since;
    if (change === undefined) {
      if (quiet >= QUIET - LOOK_SOON) this.pending.change = this.read();
    } else if (quiet >= (change.isDoubtful ? QUIET_WHEN_IN_DOUBT : QUIET)) {
      this.pending = undefined;
      change.apply();
    }
  }

  private listenTo(folders: readonly string[]): void {
    for (const [folder, watcher] of this.folders) {
      if (folders.includes(folder)) continue;
      watcher.close();
      this.folders.delete(folder);
    }
    const lookSoon = (): void => {
      if (!this.isLookingSoon) this.lookIn(LOOK_SOON);
    };
    for (const folder of folders) {
      if (this.folders.has(folder)) continue;
      try {
        const watcher = watch(folder, { persistent: false }, lookSoon);
        this.folders.set(
          folder,
          watcher.on('error', () => this.folders.delete(folder)),
        );
      } catch {
        // The folder is gone, or the system is out of watches. The regular look still finds every change.
      }
    }
  }
}

/**
 * Follows files or folders and their profiles' files, without keeping the process alive. `read` also runs once at
 * the start, in case they changed since the caller's own read. Neither it nor its `apply` may throw.
 */
export function watchFiles(paths: readonly string[], read: () => Change): Watcher {
  return new FileWatcher(paths, read);
}
