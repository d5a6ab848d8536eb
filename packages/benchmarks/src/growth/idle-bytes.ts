// Prints the bytes that a command keeps after one call, with its class, its instance and its pool.
import { Hystrix } from 'hystrix-ts';
import { expectAnswer } from '../support/stopwatch.js';
import { defineServices } from './services.js';

const COMMANDS = 10_000;

function bytesInUse(): number {
  globalThis.gc!();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

const before = bytesInUse();
const services = defineServices(COMMANDS);
for (const service of services) expectAnswer(await service.get(1), 2);
const bytes = bytesInUse() - before;
expectAnswer(Hystrix.commands().length, services.length);
console.log(bytes / COMMANDS);
