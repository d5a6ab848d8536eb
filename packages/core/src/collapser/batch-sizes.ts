interface Sending {
  readonly keys: unknown[];
  readonly size: number;
  isSeen: boolean;
}

let sending: Sending | undefined;
/** For a list that reaches its command later: through a stream, or another decorator. Entries are dear. */
const delayed = new WeakMap<object, number>();

/** The key lists that collapsers made, by which a batch command tells a collapsed call from a direct one. */
export const batchSizes = {
  send(keys: unknown[], load: (keys: unknown[]) => unknown): unknown {
    const outer = sending;
    const own: Sending = (sending = { keys, size: keys.length, isSeen: false });
    try {
      const rows = load(keys);
      if (!own.isSeen || !(rows instanceof Promise)) delayed.set(keys, own.size);
      return rows;
    } finally {
      sending = outer;
    }
  },

  get(keys: object): number | undefined {
    if (sending === undefined || keys !== sending.keys) return delayed.get(keys);
    sending.isSeen = true;
    return sending.size;
  },
};
