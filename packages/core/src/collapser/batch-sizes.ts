let sending: unknown[] | undefined;
let sendingSize = 0;
/** For a list that reaches its command later, through some other decorator. Entries are dear, so only then. */
const delayed = new WeakMap<object, number>();

/** The key lists that collapsers made, by which a batch command tells a collapsed call from a direct one. */
export const batchSizes = {
  send(keys: unknown[], load: (keys: unknown[]) => unknown): unknown {
    if (sending !== undefined) delayed.set(sending, sendingSize);
    sending = keys;
    sendingSize = keys.length;
    try {
      return load(keys);
    } finally {
      if (sending === keys) delayed.set(keys, sendingSize);
      sending = undefined;
    }
  },

  /** Called as the batch command begins. */
  get(keys: object): number | undefined {
    if (sending === undefined || keys !== sending) return delayed.get(keys);
    sending = undefined;
    return sendingSize;
  },
};
