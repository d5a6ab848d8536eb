import { aName, type Check, oneOf } from '../options/check.js';
import { type CollapserProperties, parseProperties } from '../properties/declared.js';

export interface CollapserOptions {
  /** Defaults to the method's name. */
  collapserKey?: string | undefined;
  /** `REQUEST`, the default, batches each request's calls apart. `GLOBAL` batches across requests. */
  scope?: 'REQUEST' | 'GLOBAL' | undefined;
  collapserProperties?: CollapserProperties | undefined;
  /** What a call gives: a promise, by default, or an Observable of the one result. */
  executionType?: 'ASYNCHRONOUS' | 'OBSERVABLE' | undefined;
}

export const COLLAPSER_CHECKS = {
  collapserKey: aName,
  scope: oneOf(['REQUEST', 'GLOBAL']),
  collapserProperties: (written, _, owner) => parseProperties('collapser', written, owner),
  executionType: oneOf(['ASYNCHRONOUS', 'OBSERVABLE']),
} satisfies Record<keyof CollapserOptions, Check<unknown>>;
