// Not seeded: a soak runs on real timers, so no seed could repeat one.

export function below(limit: number): number {
  return Math.floor(Math.random() * limit);
}

export function oneOf<Item>(items: readonly Item[]): Item {
  return items[below(items.length)]!;
}

/** A list in which each name stands as often as its weight says, for `oneOf`. */
export function weighted<Name extends string>(weights: Readonly<Record<Name, number>>): Name[] {
  return Object.entries<number>(weights).flatMap(([name, weight]) =>
    new Array<Name>(weight).fill(name as Name),
  );
}
