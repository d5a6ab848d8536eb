import type { Identity } from '@hystrix-ts/core';

/** A name for each: its key, `Class.method` where keys collide, and with `#2`, `#3`... where even those do. */
export function distinctNames(states: readonly { readonly identity: Identity }[]): string[] {
  const holders = new Map<string, number>();
  for (const { identity } of states) holders.set(identity.key, (holders.get(identity.key) ?? 0) + 1);

  const taken = new Set<string>();
  return states.map(({ identity: { key, label } }) => {
    const wanted = holders.get(key) === 1 ? key : label;
    let name = wanted;
    for (let number = 2; taken.has(name); number++) name = `${wanted}#${number}`;
    taken.add(name);
    return name;
  });
}
