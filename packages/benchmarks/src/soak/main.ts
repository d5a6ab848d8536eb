// Usage: npm run soak -- [calls to the engine] [seconds for the gateway]
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const [calls, seconds] = process.argv.slice(2);

for (const [name, size] of Object.entries({ engine: calls, gateway: seconds })) {
  console.log(`\nThe ${name}`);
  const script = fileURLToPath(new URL(`./${name}/run.js`, import.meta.url));
  const args = ['--expose-gc', script, ...(size === undefined ? [] : [size])];
  if (spawnSync(process.execPath, args, { stdio: 'inherit' }).status !== 0) process.exitCode = 1;
}
