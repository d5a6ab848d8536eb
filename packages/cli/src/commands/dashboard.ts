import {
  type InstanceStatus,
  serveDashboard,
  type StreamAddress,
  streamAddresses,
} from '@hystrix-ts/monitoring';
import { portFrom } from '../port.js';
import { defineSubcommand, UsageError } from '../subcommand.js';

const PORT = '7979';
const HOST = '127.0.0.1';

const CURES: Readonly<Record<string, string>> = {
  EADDRINUSE: 'The port is in use. Choose another with --port, or --port 0 for any free one.',
  EACCES: 'The port needs privileges. Choose one above 1023 with --port.',
};

function streamsFrom(urls: readonly string[]): StreamAddress[] {
  try {
    return streamAddresses(urls);
  } catch (error) {
    throw new UsageError((error as Error).message);
  }
}

export default defineSubcommand({
  details: 'It merges the streams by command name, and contacts no other URL.',
  operands: ['<stream-url...>'],
  options: {
    port: {
      short: 'p',
      value: 'number',
      description: `Where to listen; 0 is any free port (default: ${PORT})`,
    },
    host: { value: 'address', description: `The address to listen on (default: ${HOST})` },
  },
  async run({ options: { port = PORT, host = HOST }, operands }, { print, printError }) {
    const onChange = ({ name, state, problem }: InstanceStatus): void =>
      print(`${name} is ${state}${problem ? `: ${problem}` : ''}`);
    const options = { streams: streamsFrom(operands), port: portFrom(port), host, onChange };
    const { url, isLoopback, close } = await serveDashboard(options).catch((cause: NodeJS.ErrnoException) => {
      const cure =
        CURES[cause.code ?? ''] ?? `Check that --host is an address of this machine (${cause.code}).`;
      throw new Error(`Cannot listen on ${host}:${port}. ${cure}`, { cause });
    });
    // As a container's first process, Node would otherwise ignore these.
    for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => void close());
    print(`The dashboard is at ${url}`);
    if (!isLoopback) printError('It asks for no password: whoever can reach that port can read it.');
  },
});
