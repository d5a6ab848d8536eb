import { registry } from '../registry/registry.js';

/** Every name that has been forced, since its command may not have been called yet. */
const forcedNames = new Set<string>();

const settingOf = (name: string): string => `hystrix.command.${name}.circuitBreaker.forceOpen`;

/** A setting for `UserService.getUser` would win over this one for `getUser`, so it is removed. */
export function forceOpen(commandKey: string, value: boolean | null): void {
  const labels = registry.commands.all.map(({ identity }) => identity.label);
  const narrower = [...forcedNames, ...labels].filter(
    (name) => value !== null && name.slice(name.indexOf('.') + 1) === commandKey && !isExplicitKey(name),
  );
  forcedNames.add(commandKey);
  registry.configure({
    ...Object.fromEntries(narrower.map((name) => [settingOf(name), null])),
    [settingOf(commandKey)]: value,
  });
}

/** A key that the user chose may have a dot in it, and is then another command's. */
function isExplicitKey(name: string): boolean {
  return registry.commands.all.some(({ identity }) => identity.key === name);
}
