import { readFileSync, writeFileSync } from 'node:fs';
import { generatedFields } from './manifest.ts';

const path = new URL('../package.json', import.meta.url);
const manifest = { ...JSON.parse(readFileSync(path, 'utf8')), ...generatedFields() };
writeFileSync(path, `${JSON.stringify(manifest, null, 2)}\n`);
