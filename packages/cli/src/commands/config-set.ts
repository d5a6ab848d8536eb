import { changeOverrides } from '@hystrix-ts/config';
import { REDIS_OPTIONS, requiredRedis } from '../fleet/options.js';
import { printChanges } from '../fleet/print.js';
import { defineSubcommand } from '../subcommand.js';

export default defineSubcommand({
  details: 'For example: hystrix config set hystrix.command.getUser.timeout 500',
  operands: ['<key>', '<value>'],
  options: REDIS_OPTIONS,
  async run({ options, operands: [key, value] }, terminal) {
    printChanges(await changeOverrides(requiredRedis(options), { [key!]: value }), terminal);
  },
});
