export { runCli } from './run.js';
export { defineSubcommand, UsageError } from './subcommand.js';
export { SUBCOMMANDS } from './subcommands.js';
