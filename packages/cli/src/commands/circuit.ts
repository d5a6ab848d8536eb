import { type CircuitMode, forceCircuit } from '@hystrix-ts/config';
import { REDIS_OPTIONS, requiredRedis } from '../fleet/options.js';
import { printChanges } from '../fleet/print.js';
import { defineSubcommand, type Subcommand } from '../subcommand.js';

export function circuitCommand(mode: CircuitMode): Subcommand {
  return defineSubcommand({
    details: "The key is a command's, such as getUser or UserService.getUser, or default for every command.",
    operands: ['<key>'],
    options: REDIS_OPTIONS,
    async run({ options, operands: [key] }, terminal) {
      printChanges(await forceCircuit(requiredRedis(options), key!, mode), terminal);
    },
  });
}
