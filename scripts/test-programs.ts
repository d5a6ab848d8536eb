// For suites that need an outside program: `describe.skipIf(!findProgram('promtool'))(...)`.
// A missing one is announced and its suite skipped; with CI=true, the suite fails instead.
import { accessSync, constants } from 'node:fs';
import { connect } from 'node:net';
import { delimiter, join } from 'node:path';

const SERVER_PORTS = { Redis: 6379, RabbitMQ: 5672 } as const;

function missing(problem: string): undefined {
  const message = `${problem} On Debian, .ci/services provides it.`;
  if (process.env['CI'] === 'true') throw new Error(message);
  process.stderr.write(`${message} The tests that need it are skipped.\n`);
  return undefined;
}

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/** The full path of the first of these names that is on the PATH. */
export function findProgram(name: string, ...otherNames: string[]): string | undefined {
  const folders = (process.env['PATH'] ?? '').split(delimiter).filter(Boolean);
  const paths = [name, ...otherNames].flatMap((each) => folders.map((folder) => join(folder, each)));
  return paths.find(isExecutable) ?? missing(`${name} is not on the PATH.`);
}

/** The server's usual port, if it listens there on 127.0.0.1. */
export async function findServer(name: keyof typeof SERVER_PORTS): Promise<number | undefined> {
  const port = SERVER_PORTS[name];
  const socket = connect(port, '127.0.0.1');
  const isUp = await new Promise<boolean>((resolve) => {
    socket.on('connect', () => resolve(true)).on('error', () => resolve(false));
  });
  socket.destroy();
  return isUp ? port : missing(`${name} is not listening on 127.0.0.1:${port}.`);
}
