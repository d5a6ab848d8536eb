import { AssembledGateway, errorLog } from '@hystrix-ts/gateway';
import { printWarnings } from '../fleet/print.js';
import { loadExtensions } from '../gateway/extensions.js';
import { counted, printableLines, routeBlock, storeLines } from '../gateway/report.js';
import { portFrom } from '../port.js';
import { defineSubcommand, type Invocation, type Terminal, UsageError } from '../subcommand.js';

const OPTIONS = {
  port: { short: 'p', value: 'number', description: '0 is any free port (default: server.port, then 8080)' },
  host: { value: 'address', description: 'Where to listen (default: server.address, then 127.0.0.1)' },
  check: { description: 'Check the file and print its routes, without listening' },
  extensions: {
    value: 'file',
    description: 'A module with your filters, predicates, resolvers and handlers',
  },
  profile: { value: 'name', multiple: true, description: 'An active profile; a later one wins' },
  redis: { value: 'url', description: "For rate limits, or 'none' for memory (default: spring.data.redis)" },
  'management-port': {
    value: 'number',
    description: 'Serves the dashboard, stream and metrics (default: management.server.port)',
  },
  'management-host': { value: 'address', description: 'Default: management.server.address, then 127.0.0.1' },
  'no-watch': { description: 'Do not reload the file when it changes' },
} as const;

type Flags = Invocation<typeof OPTIONS>['options'];

/** Milliseconds. What the extensions hold open must not keep a finished command alive. */
const LONGEST_LINGER = 200;

function optionalPort(flags: Flags, option: 'port' | 'management-port'): number | undefined {
  const written = flags[option];
  return written === undefined ? undefined : portFrom(written, option);
}

function redisFrom({ redis }: Flags): string | false | undefined {
  if (redis === 'none') return false;
  if (redis === undefined || /^rediss?:\/\//i.test(redis)) return redis;
  throw new UsageError("--redis must be a URL such as redis://host:6379, or 'none'.");
}

function exitSoon({ extensions }: Flags): void {
  if (extensions === undefined) return;
  setTimeout(() => process.stdout.write('', () => process.exit()), LONGEST_LINGER).unref();
}

async function assemble(
  files: readonly string[],
  flags: Flags,
  terminal: Terminal,
): Promise<AssembledGateway> {
  const management = { port: optionalPort(flags, 'management-port'), host: flags['management-host'] };
  const gateway: AssembledGateway = new AssembledGateway({
    file: files,
    profiles: flags.profile,
    watch: !flags['no-watch'],
    redis: redisFrom(flags),
    management,
    extensions: flags.extensions === undefined ? undefined : await loadExtensions(flags.extensions),
    onError: errorLog((text) => terminal.printError(printableLines(text))),
    onWarning: (warning) => printWarnings([warning], terminal),
    onReload: () =>
      terminal.print(
        [`Reloaded: ${counted(gateway.routes.length, 'route')}.`, ...storeLines(gateway)].join(' '),
      ),
  });
  return gateway;
}

/** The first signal lets the requests under way finish, and a second cuts them. */
function drainOnSignal(gateway: AssembledGateway, flags: Flags, { print }: Terminal): void {
  let grace: number | undefined;
  function stop(): void {
    if (grace === undefined) print('Finishing the requests under way. Another signal cuts them.');
    void gateway.close(grace).then(() => exitSoon(flags));
    grace = 0;
  }
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, stop);
}

async function run(files: readonly string[], flags: Flags, terminal: Terminal): Promise<void> {
  const [port, host] = [optionalPort(flags, 'port'), flags.host];
  const gateway = await assemble(files, flags, terminal);
  const routes = counted(gateway.routes.length, 'route');
  if (flags.check) {
    gateway.checkStart({ port, host });
    const ending = [`Checked ${routes}.`, ...storeLines(gateway)].join(' ');
    terminal.print([...gateway.routes.map(routeBlock), ending].join('\n\n'));
    return exitSoon(flags);
  }
  const url = await gateway.listen(port, host);
  drainOnSignal(gateway, flags, terminal);
  const { managementUrl } = gateway;
  const lines = [
    `Listening on ${url} with ${routes}.`,
    ...storeLines(gateway),
    ...(managementUrl
      ? [`Management is on ${managementUrl} at /hystrix, /hystrix.stream and /metrics.`]
      : []),
  ];
  terminal.print(lines.join('\n'));
}

export default defineSubcommand({
  details:
    "Each file is in Spring Cloud Gateway's format, or is a folder that holds application.yml. A later one wins.\n" +
    'The routes reload when it changes. SIGTERM and SIGINT let the requests under way finish.',
  operands: ['<file...>'],
  options: OPTIONS,
  async run({ options, operands }, terminal) {
    try {
      await run(operands, options, terminal);
    } catch (error) {
      exitSoon(options);
      if (error instanceof Error) error.message = printableLines(error.message);
      throw error;
    }
  },
});
