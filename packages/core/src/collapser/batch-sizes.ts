/** The key lists that collapsers made, by which a batch command tells a collapsed call from a direct one. */
export const batchSizes = new WeakMap<object, number>();
