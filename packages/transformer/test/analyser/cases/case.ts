import type { CODES } from '@hystrix-ts/transformer';
import type { Project } from '../support/program.js';

/**
 * A mistake and its cure in one text: `«wrong|right»` marks what differs, and `⌖` where the finding starts.
 * Without a `⌖` it starts at the first `«`.
 */
export interface Case {
  title: string;
  fault: keyof typeof CODES;
  /** Part of the message and cure. */
  says: string;
  code: string;
  isWarning?: true;
  isLegacyOnly?: true;
  others?: Project;
}
