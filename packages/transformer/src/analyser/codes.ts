import type { FindingCode } from './types.js';

/** Users search for these and script against them, so a code is never renumbered or reused. */
export const CODES = {
  missingMethod: 'HX91001',
  parameterMisfit: 'HX91002',
  resultMisfit: 'HX91003',
  asynchronousFallback: 'HX91004',
  fallbackCycle: 'HX91005',
  standInMisfit: 'HX91006',
  standInGap: 'HX91007',
  batchIsNoCommand: 'HX91008',
  collapserMisfit: 'HX91009',
  unknownCachedKey: 'HX92001',
  keyNeverMatches: 'HX92002',
  missingKeyPath: 'HX92003',
  unusedCacheKey: 'HX92004',
  unknownOption: 'HX93001',
  unknownProperty: 'HX93002',
  badValue: 'HX93003',
  missingOption: 'HX93004',
  conflict: 'HX93005',
  misplacedDecorator: 'HX93006',
  keyDisagreement: 'HX93007',
  poolDisagreement: 'HX93008',
} as const satisfies Record<string, FindingCode>;

export type Fault = keyof typeof CODES;
