/** What the other workspace packages may use. */
export { verifyCommands } from './verify-commands.js';
