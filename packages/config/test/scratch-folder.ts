import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { readConfig } from 'hystrix-ts/config';
import { defineCommand, Hystrix } from 'hystrix-ts/core';
import { onTestFinished, vi } from 'vitest';

export const TIMEOUT = 'hystrix.command.default.execution.isolation.thread.timeoutInMilliseconds';

export const until = (check) => vi.waitFor(check, { timeout: 20_000, interval: 10 });

/** The timeout that a command with no settings of its own gets. */
export function timeoutInForce() {
  defineCommand(() => 0, {
    commandKey: 'probe',
    commandProperties: { 'execution.timeout.enabled': false },
  })();
  return Hystrix.commands()[0].properties['execution.isolation.thread.timeoutInMilliseconds'];
}

/** A folder with these files, which lasts for one test. */
export function folderWith(files, whenDone = onTestFinished) {
  const folder = mkdtempSync(join(tmpdir(), 'hystrix-config-'));
  whenDone(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export function read(ending, content, options = {}) {
  return readConfig(folderWith({ [`application.${ending}`]: content }), { env: {}, ...options });
}

export function failureOf(...file) {
  try {
    read(...file);
  } catch (error) {
    return error;
  }
  throw new Error('The file was accepted.');
}
