import {
  appendFileSync,
  mkdirSync,
  renameSync,
  rmSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { loadConfig, refreshConfig } from 'hystrix-ts/config';
import { Hystrix } from 'hystrix-ts/core';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { folderWith, TIMEOUT, timeoutInForce, until } from './scratch-folder.js';

const yaml = (timeout) => `hystrix:\n  command:\n    default:\n      timeout: ${timeout}\n`;

function load({ onTestFinished }, options = {}, prepare = (file) => writeFileSync(file, yaml(100))) {
  const folder = folderWith({}, onTestFinished);
  const file = join(folder, 'application.yml');
  prepare(file, folder);
  const [errors, applied] = [[], []];
  const onChange = () => applied.push(source.settings[TIMEOUT]);
  const source = loadConfig(file, {
    env: {},
    profiles: 'a',
    onError: (e) => errors.push(e),
    onChange,
    ...options,
  });
  onTestFinished(() => source.close());
  return { folder, file, source, errors, applied };
}

describe('loading', () => {
  afterEach(() => {
    Hystrix.reset();
    vi.restoreAllMocks();
  });

  it('applies at once, refreshes, and keeps the settings after closing', async (test) => {
    const { file, source } = load(test);
    expect(timeoutInForce()).toBe(100);
    writeFileSync(file, yaml(200));
    expect(await refreshConfig()).toEqual([TIMEOUT]);
    expect(await source.refresh()).toEqual([]);
    await source.close();
    writeFileSync(file, yaml(300));
    expect(await refreshConfig()).toEqual([]);
    expect(timeoutInForce()).toBe(200);
  });

  it('is closed by Hystrix.reset(), even during a refresh', async (test) => {
    const { file, source } = load(test);
    writeFileSync(file, yaml(200));
    const refresh = source.refresh();
    Hystrix.reset();
    expect([await refresh, await refreshConfig(), timeoutInForce()]).toEqual([[], [], 1000]);
  });

  it('replaces an earlier load of the same paths', async (test) => {
    const { file } = load(test);
    writeFileSync(file, '# nothing\n');
    await loadConfig(file, { env: {} }).close();
    expect(timeoutInForce()).toBe(1000);
  });

  it('keeps the last good settings wherever the file is cut', async (test) => {
    const { file, source } = load(test);
    for (const text of [yaml(100), yaml(250)]) {
      const lengths = Array.from({ length: text.indexOf('timeout: ') + 'timeout: '.length }, (_, n) => n);
      for (const length of text === yaml(100) ? [...lengths, text.length - 2] : lengths) {
        writeFileSync(file, text.slice(0, length));
        await expect(source.refresh(), text.slice(0, length)).rejects.toMatchObject({
          file,
          line: expect.any(Number),
        });
      }
    }
    expect(timeoutInForce()).toBe(100);
  });

  it('is not disturbed by a listener that fails', async (test) => {
    const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => undefined);
    const { file, source } = load(test, { onChange: () => Promise.reject(new Error('Oops')) });
    writeFileSync(file, yaml(200));
    expect(await source.refresh()).toEqual([TIMEOUT]);
    await until(() => expect(warn.mock.calls).toEqual([[expect.stringContaining('Oops'), 'HystrixWarning']]));
  });

  it('warns once of each stray key and each distinct error', async (test) => {
    const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => undefined);
    const { file, source } = load(test, { onError: undefined }, (path) =>
      writeFileSync(path, 'hystrix.x: 1\n'),
    );
    await source.refresh();
    writeFileSync(file, yaml('x'));
    for (let n = 0; n < 3; n++) await expect(source.refresh()).rejects.toThrow(/:4: /);
    expect(warn.mock.calls.map(([message]) => message)).toEqual([
      expect.stringContaining("There is no setting 'hystrix.x'"),
      expect.stringContaining('last good settings'),
    ]);
    expect(() => loadConfig(file)).toThrow(/whole number/);
  });
});

describe.concurrent('watching', () => {
  const watch = true;

  it("follows an edit, an editor's rename, a new file in its place, and a profile's file", async (test) => {
    const { folder, file, errors, applied } = load(test, { watch });
    writeFileSync(file, yaml(1));
    await until(() => expect(applied).toEqual([1]));
    writeFileSync(`${file}~`, yaml(2));
    renameSync(`${file}~`, file);
    await until(() => expect(applied).toEqual([1, 2]));
    rmSync(folder, { recursive: true });
    await until(() => expect(errors).toHaveLength(1));
    mkdirSync(folder);
    writeFileSync(file, yaml(3));
    await until(() => expect(applied).toEqual([1, 2, 3]));
    writeFileSync(join(folder, 'application-a.yml'), yaml(4));
    await until(() => expect(applied).toEqual([1, 2, 3, 4]));
  });

  it("follows a ConfigMap's symlink swaps", async (test) => {
    function publish(folder, version) {
      mkdirSync(join(folder, `..${version}`));
      writeFileSync(join(folder, `..${version}`, 'application.yml'), yaml(version));
      symlinkSync(`..${version}`, join(folder, '..data_tmp'));
      renameSync(join(folder, '..data_tmp'), join(folder, '..data'));
      rmSync(join(folder, `..${version - 1}`), { recursive: true, force: true });
    }
    const { folder, applied } = load(test, { watch }, (file, into) => {
      publish(into, 1);
      symlinkSync('..data/application.yml', file);
    });
    for (const version of [2, 3]) {
      publish(folder, version);
      await until(() => expect(applied.at(-1)).toBe(version));
    }
  });

  it('follows a file of the same size whose clock was set back', async (test) => {
    const write = (file, timeout) => {
      writeFileSync(file, yaml(timeout));
      utimesSync(file, 1000, 1000);
    };
    const { file, applied } = load(test, { watch }, (path) => write(path, 1));
    for (const timeout of [2, 3]) {
      write(file, timeout);
      await until(() => expect(applied.at(-1)).toBe(timeout));
    }
  });

  it('applies neither an emptied file nor a piece of one', async (test) => {
    const { file, errors, applied } = load(test, { watch });
    writeFileSync(file, '');
    await until(() => expect(errors[0].message).toMatch(/half-written/));
    appendFileSync(file, yaml(2500).slice(0, -3));
    await sleep(400);
    appendFileSync(file, '00\n');
    await until(() => expect(applied).toEqual([2500]));
  });
});
