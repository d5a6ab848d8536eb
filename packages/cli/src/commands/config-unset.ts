import { changeOverrides } from '@hystrix-ts/config';
import { REDIS_OPTIONS, requiredRedis } from '../fleet/options.js';
import { printChanges } from '../fleet/print.js';
import { defineSubcommand } from '../subcommand.js';

export default defineSubcommand({
  details: 'Each instance goes back to what its other sources say.',
  operands: ['<key...>'],
  options: REDIS_OPTIONS,
  async run({ options, operands }, terminal) {
    const removals = Object.fromEntries(operands.map((key) => [key, null]));
    printChanges(await changeOverrides(requiredRedis(options), removals), terminal);
  },
});
