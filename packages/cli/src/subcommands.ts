import type { SubcommandTable } from './subcommand.js';

/** In the order of `hystrix --help`. A name of two words, such as `config set`, belongs to a group. */
export const SUBCOMMANDS: SubcommandTable = {
  check: { summary: "Find mistakes in a project's commands", load: () => import('./commands/check.js') },
};
