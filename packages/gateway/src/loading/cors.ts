import { describe } from '@hystrix-ts/core';
import { boolean, list, parseDuration, scalar, text } from '../catalogue/kinds.js';
import type { CorsOptions } from '../server/cors.js';
import type { Findings } from './findings.js';
import type { Setting } from './setting.js';

const KEYS = [
  'allowed-origins',
  'allowed-origin-patterns',
  'allowed-methods',
  'allowed-headers',
  'exposed-headers',
  'allow-credentials',
  'allow-private-network',
  'max-age',
];

const seconds = scalar<number>('a number of seconds, or a duration such as 30m', (written) => {
  const milliseconds = parseDuration(/^\s*\d+\s*$/.test(written) ? `${written.trim()}s` : written);
  return milliseconds && Math.floor(milliseconds / 1000);
});

export function readCorsOptions(rule: Setting, findings: Findings): CorsOptions {
  findings.straysUnder(rule, KEYS);
  const options = {
    allowedOrigins: rule.read('allowed-origins', list(text)),
    // A pattern's list of ports holds commas, so the policy does the splitting.
    allowedOriginPatterns: rule
      .at('allowed-origin-patterns')
      ?.items()
      .map((item) => item.read('', text) ?? ''),
    allowedMethods: rule.read('allowed-methods', list(text)),
    allowedHeaders: rule.read('allowed-headers', list(text)),
    exposedHeaders: rule.read('exposed-headers', list(text)),
    allowCredentials: rule.read('allow-credentials', boolean),
    allowPrivateNetwork: rule.read('allow-private-network', boolean),
    maxAge: rule.read('max-age', seconds),
  };
  if (options.allowCredentials && options.allowedOrigins?.includes('*')) {
    const setting = rule.at('allow-credentials')!;
    const cure = 'Name the origins, or use allowed-origin-patterns.';
    findings.warn(
      setting,
      `${describe(setting.name)} has no effect while allowed-origins holds '*'. ${cure}`,
    );
  }
  return options;
}
