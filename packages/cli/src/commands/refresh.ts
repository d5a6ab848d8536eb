import { sendRefresh } from '@hystrix-ts/config';
import { milliseconds, TIMEOUT_OPTION } from '../fleet/options.js';
import { instances, printable } from '../fleet/print.js';
import { defineSubcommand, UsageError } from '../subcommand.js';

export default defineSubcommand({
  details:
    "Sends Spring Cloud Bus's refresh event to all instances, or to those such as orders or orders:3355.",
  operands: ['[destination]'],
  options: {
    bus: { value: 'url', description: "RabbitMQ's URL (default: HYSTRIX_BUS_URL)" },
    exchange: { value: 'name', description: 'Default: HYSTRIX_BUS_EXCHANGE, then springCloudBus' },
    wait: { value: 'ms', description: 'List who acknowledges within this time, and fail if nobody does' },
    ...TIMEOUT_OPTION,
  },
  async run({ options, operands: [wanted] }, { print, printError }) {
    const url = options.bus ?? process.env.HYSTRIX_BUS_URL;
    if (!url) throw new UsageError('Give --bus <url>, or set HYSTRIX_BUS_URL.');
    const [wait, timeout] = [milliseconds('wait', options.wait), milliseconds('timeout', options.timeout)];
    const target = { url, exchange: options.exchange, wait, timeout };
    const { destination, wasRouted, acknowledged } = await sendRefresh(target, wanted);
    print(`Sent a refresh to ${destination}`);
    if (!wasRouted)
      printError('No instance is listening. If some are running, check the URL and the exchange.');
    if (wait === undefined) return;
    if (acknowledged.length === 0) throw new Error(`No instance acknowledged within ${wait} ms.`);
    print([`${instances(acknowledged.length)} acknowledged:`, ...acknowledged.map(printable)].join('\n  '));
  },
});
