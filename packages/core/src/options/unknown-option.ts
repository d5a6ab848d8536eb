import { OPTION_NAMES } from '../properties/declared.js';
import { canonicalName, nearestName, PROPERTY_KINDS } from '../properties/names.js';
import { didYouMean, didYouMeanIfClose } from '../support/nearest.js';

/** Where a property goes that was written as an option, by its full name or by the end of it. */
function homeOfProperty(option: string, known: readonly string[]): string | undefined {
  for (const kind of PROPERTY_KINDS.filter((each) => known.includes(OPTION_NAMES[each]))) {
    const exact = canonicalName(kind, option);
    const name = exact ?? nearestName(kind, option);
    if (exact !== undefined || name.endsWith(`.${option}`)) {
      return ` It belongs in ${OPTION_NAMES[kind]}, as '${name}'.`;
    }
  }
  return undefined;
}

/** Where an option of another decorator goes. */
function homeOfOption(option: string, known: readonly string[]): string | undefined {
  if (option === 'fallbackMethod' && known.includes('defaultFallback')) {
    return " It belongs on a method; a class takes 'defaultFallback'.";
  }
  const isKey = option === 'cacheKey' || option === 'cacheKeyMethod';
  return isKey && known.includes('fallbackMethod') ? ' It belongs on @CacheResult.' : undefined;
}

/** A sentence, with its leading space, for an option that is not among those `known`. */
export function cureForOption(option: string, known: readonly string[]): string {
  return (
    homeOfOption(option, known) ??
    (didYouMeanIfClose(option, known) || homeOfProperty(option, known)) ??
    didYouMean(option, known)
  );
}
