import { explainConfig, type Explanation } from '@hystrix-ts/config';
import { milliseconds, optionalRedis, REDIS_OPTIONS, requiredRedis } from '../fleet/options.js';
import { printable, printWarnings } from '../fleet/print.js';
import { defineSubcommand, UsageError } from '../subcommand.js';
import { alignColumns } from '../table.js';

function block({ key, inForce, overrides }: Explanation): string {
  const rows = [inForce, ...overrides].map((statement) => {
    const isOwn = statement.key === key || statement.source === 'built-in';
    const source = statement.source === 'config-server' ? 'config server, ' : '';
    return [
      statement === inForce ? 'in force' : 'overrides',
      printable(statement.value),
      printable(`${source}${statement.origin}${isOwn ? '' : `, as ${statement.key}`}`),
    ];
  });
  return [printable(key), ...alignColumns(rows).map((line) => `  ${line}`)].join('\n');
}

export default defineSubcommand({
  details:
    'Reads the sources that you name, and the environment, as an instance would. The key is a hystrix.* key,\n' +
    "or a command's or pool's key. Decorators and Hystrix.configure cannot be seen from here.",
  operands: ['[key]'],
  options: {
    file: { short: 'f', value: 'path', multiple: true, description: 'A file or folder; a later one wins' },
    profile: { value: 'name', multiple: true, description: 'An active profile; a later one wins' },
    'config-server': { value: 'url', description: 'A config server (default: HYSTRIX_CONFIG_SERVER_URL)' },
    name: { value: 'name', description: "The application's name there (default: SPRING_APPLICATION_NAME)" },
    label: { value: 'name', description: 'A branch, tag or commit there' },
    ...REDIS_OPTIONS,
    json: { description: 'Print the settings and the warnings as JSON' },
  },
  async run({ options, operands: [key] }, terminal) {
    const { file: files = [], profile: profiles, name, label } = options;
    const url = options['config-server'] ?? process.env.HYSTRIX_CONFIG_SERVER_URL;
    if (!url && (name ?? label) !== undefined)
      throw new UsageError('--name and --label need --config-server <url>.');
    if (key?.includes('://')) throw new UsageError('Expected a key, but got a URL. Give it to an option.');
    const server = url ? { url, name, label, timeout: milliseconds('timeout', options.timeout) } : undefined;
    const redis = options.prefix === undefined ? optionalRedis(options) : requiredRedis(options);

    const { settings, warnings } = await explainConfig({ files, profiles, server, redis }, key);
    if (options.json) return terminal.print(JSON.stringify({ settings, warnings }, null, 2));
    printWarnings(warnings, terminal);
    const unread = [files.length === 0 && '--file', !server && '--config-server', !redis && '--redis'];
    const note = unread.some(Boolean) ? `Not given, so not read: ${unread.filter(Boolean).join(', ')}.` : '';
    const blocks = settings.length > 0 ? settings.map(block) : ['Nothing is configured.'];
    terminal.print([...blocks, note].filter(Boolean).join('\n\n'));
  },
});
