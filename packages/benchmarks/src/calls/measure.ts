// Prints the nanoseconds that one contender takes for a call of one workload.
import { nanosecondsPerCall } from '../support/stopwatch.js';
import type { Contender } from './contender.js';
import { WORKLOADS } from './workloads.js';

const [workload, name] = process.argv.slice(2) as [string, string];
const { contender } = (await import(`./contenders/${name}.js`)) as { contender: Contender };
console.log(await nanosecondsPerCall(await WORKLOADS[workload]!.prepare(contender)));
