#!/usr/bin/env node
import { runCli } from './run.js';
import { SUBCOMMANDS } from './subcommands.js';

// A reader that stops early, as `head` does, is no failure and must not change the exit code.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
  });
}

void runCli(process.argv.slice(2), SUBCOMMANDS, {
  print: (text) => void process.stdout.write(`${text}\n`),
  printError: (text) => void process.stderr.write(`${text}\n`),
}).then((exitCode) => (process.exitCode = exitCode));
