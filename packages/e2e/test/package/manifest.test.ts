import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject, test } from 'vitest';
import { generatedFields } from '../../../../scripts/manifest.js';
import { ROOT } from '../support/process.js';

const PACKAGE = join(inject('installed'), 'hystrix-ts');
const read = (...path) => readFileSync(join(...path), 'utf8');
const manifest = JSON.parse(read(PACKAGE, 'package.json'));

test('the manifest agrees with scripts/entries.ts (`npm run manifest` mends it)', () => {
  const { exports, typesVersions, bin } = manifest;
  expect({ exports, typesVersions, bin }).toEqual(generatedFields());
});

test('the manifest holds nothing that only pnpm understands', () => {
  expect(JSON.stringify(manifest)).not.toMatch(/"workspace:|"catalog:|"packageManager"/);
});

test('every peer is optional', () => {
  const peers = Object.keys(manifest.peerDependencies ?? {});
  expect(peers.filter((peer) => !manifest.peerDependenciesMeta?.[peer]?.optional)).toEqual([]);
});

test('the lockfile names no registry', () => {
  expect(read(ROOT, 'pnpm-lock.yaml')).not.toMatch(/tarball:|resolution:.*:\/\//);
});

test('dist holds exactly the files that the manifest leads to', () => {
  const reached = new Set(JSON.stringify([manifest.exports, manifest.bin]).match(/(?<=dist\/)[^"]+/g));
  for (const file of reached) {
    for (const [, target] of read(PACKAGE, 'dist', file).matchAll(/["']\.\/([\w.-]+\.cjs)["']/g)) {
      reached.add(/\.d\.[cm]ts$/.test(file) ? target.replace(/\.cjs$/, '.d.cts') : target);
    }
  }
  expect(readdirSync(join(PACKAGE, 'dist')).sort()).toEqual([...reached].sort());
});
