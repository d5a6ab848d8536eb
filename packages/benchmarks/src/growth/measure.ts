// Prints the nanoseconds of a call at one size of one dimension.
import { nanosecondsPerCall } from '../support/stopwatch.js';
import { DIMENSIONS } from './dimensions.js';

const [dimension, size] = process.argv.slice(2) as [string, string];
console.log(await nanosecondsPerCall(DIMENSIONS[dimension]!.prepare(Number(size))));
