import { readOverrides } from '@hystrix-ts/config';
import { REDIS_OPTIONS, requiredRedis } from '../fleet/options.js';
import { printable, printWarnings } from '../fleet/print.js';
import { defineSubcommand } from '../subcommand.js';
import { alignColumns } from '../table.js';

export default defineSubcommand({
  options: { ...REDIS_OPTIONS, json: { description: 'Print one JSON object of keys and values' } },
  async run({ options }, terminal) {
    const { settings, times, warnings, store } = await readOverrides(requiredRedis(options));
    const entries = Object.entries(settings).sort(([a], [b]) => (a < b ? -1 : 1));
    printWarnings(warnings, terminal);
    if (options.json) return terminal.print(JSON.stringify(Object.fromEntries(entries), null, 2));
    if (entries.length === 0) return terminal.print(`No overrides in ${store}.`);
    const rows = entries.map(([key, value]) =>
      [key, value, new Date(times.get(key)!).toJSON()].map(printable),
    );
    terminal.print(alignColumns([['KEY', 'VALUE', 'SET AT'], ...rows]).join('\n'));
  },
});
