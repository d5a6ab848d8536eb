import { StripPrefix } from '../filters/path.js';
import { Method } from '../predicates/request.js';

export const PREDICATES = {
  Method,
};

export const FILTERS = {
  StripPrefix,
};

/** Other spellings that tutorials use. */
export const FILTER_ALIASES: Readonly<Record<string, keyof typeof FILTERS>> = {};
