import { describe, expect, it, vi } from 'vitest';
import { defineSubcommand, runCli, UsageError } from '../src/index.js';

const set = defineSubcommand({
  details: 'Nothing is stored.',
  operands: ['<key>', '[value]'],
  options: {
    file: { short: 'f', value: 'path', description: 'Where to write' },
    profile: { value: 'name', multiple: true, description: 'A profile' },
    json: { description: 'Print JSON' },
  },
  run: (invocation, { print }) => print(JSON.stringify(invocation)),
});

async function hystrix(line: string, run = () => 0) {
  const [out, err] = [[], []];
  const loadOther = vi.fn(async () => ({ default: { run } }));
  const table = {
    other: { summary: 'Do the other thing', load: loadOther },
    'config set': { summary: 'Set a value', load: async () => ({ default: set }) },
  };
  const terminal = { print: (text) => void out.push(text), printError: (text) => void err.push(text) };
  const code = await runCli(line.split(' ').filter(Boolean), table, terminal);
  return { code, out: out.join('\n'), err: err.join('\n'), loadOther };
}

describe('arguments', () => {
  it.each([
    ['a b -f x --json', { options: { file: 'x', json: true }, operands: ['a', 'b'] }],
    ['--profile p a --profile=q', { options: { profile: ['p', 'q'] }, operands: ['a'] }],
    ['maxQueueSize -10', { options: {}, operands: ['maxQueueSize', '-10'] }],
    ['a -- --help', { options: {}, operands: ['a', '--help'] }],
  ])('reads %s', async (args, expected) => {
    const { code, out, loadOther } = await hystrix(`config set ${args}`);
    expect([code, JSON.parse(out)]).toEqual([0, expected]);
    expect(loadOther).not.toHaveBeenCalled();
  });

  it.each([
    ['confg', "hystrix: There is no command 'confg'. Did you mean 'config'?"],
    ['constructor', "There is no command 'constructor'."],
    ['config st', "Did you mean 'config set'?"],
    ['--json', 'Expected a command, but got the option --json.'],
    ['config set a --jsno', "There is no option --jsno. Did you mean '--json'?"],
    ['config set a --toString', 'There is no option --toString.'],
    ['config set a --json=1', '--json takes no value.'],
    ['config set a -f', '-f needs a value: -f <path>'],
    ['config set a -f --json', '-f needs a value'],
    ['config set a -f x -f y', '--file may be given only once.'],
    ['config set', "Missing <key>.\nRun 'hystrix config set --help' for usage."],
    ['config set a b c', "Unexpected argument 'c'."],
    ['', 'Usage: hystrix <command>'],
    ['config', 'Usage: hystrix config <command>'],
  ])('refuses "%s" with exit code 2', async (line, message) => {
    expect(await hystrix(line)).toMatchObject({ code: 2, out: '', err: expect.stringContaining(message) });
  });
});

describe('help', () => {
  it.each(['--help', '-h', 'help'])('%s lists the commands and loads none', async (line) => {
    const { code, out, loadOther } = await hystrix(line);
    expect(code).toBe(0);
    expect(out).toContain('  other       Do the other thing\n  config set  Set a value');
    expect(loadOther).not.toHaveBeenCalled();
  });

  it.each(['config set --help', 'help config set', 'config set --wrong -h'])(
    '%s explains one',
    async (line) => {
      const { code, out } = await hystrix(line);
      expect(code).toBe(0);
      expect(out).toContain(
        'Usage: hystrix config set <key> [value] [options]\n\nSet a value.\n\nNothing is',
      );
      expect(out).toMatch(/-f, --file <path> +Where to write/);
    },
  );
});

describe('endings', () => {
  const throwing = (error) => () => {
    throw error;
  };

  it("hands on the command's exit code", async () => {
    expect((await hystrix('other', () => 3)).code).toBe(3);
  });

  it('prints a failure without its stack', async () => {
    const ending = await hystrix('other', throwing(new Error('No such file.')));
    expect(ending).toMatchObject({ code: 1, err: 'hystrix other: No such file.' });
  });

  it('lets a command refuse its arguments', async () => {
    expect((await hystrix('other', throwing(new UsageError('Not a port.')))).code).toBe(2);
  });
});
