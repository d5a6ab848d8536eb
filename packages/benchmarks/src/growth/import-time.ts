// Prints the milliseconds that loading the main entry takes, by `import` or by `require`.
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
const start = performance.now();
if (process.argv[2] === 'import') await import('hystrix-ts');
else require('hystrix-ts');
const milliseconds = performance.now() - start;
console.log(milliseconds);
