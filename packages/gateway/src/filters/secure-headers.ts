import { didYouMean } from '@hystrix-ts/core';
import { alias, defineFilter, optional } from '../catalogue/factory.js';
import { headerName, list } from '../catalogue/kinds.js';
import { readSetting } from '../catalogue/settings.js';
import { onResponse } from '../routing/route.js';
import { headerValue } from './header-kinds.js';

const SETTINGS = 'filter.secure-headers';
const OPT_IN = 'Permissions-Policy';

const FEATURES_DENIED = `accelerometer ambient-light-sensor autoplay battery camera cross-origin-isolated display-capture
  document-domain encrypted-media execution-while-not-rendered execution-while-out-of-viewport fullscreen
  geolocation gyroscope keyboard-map magnetometer microphone midi navigation-override payment
  picture-in-picture publickey-credentials-get screen-wake-lock sync-xhr usb web-share xr-spatial-tracking`;

/** Each header's argument, its setting and Spring's value. */
const HEADERS = [
  ['X-Xss-Protection', 'xssProtectionHeaderValue', 'xss-protection-header', '1 ; mode=block'],
  [
    'Strict-Transport-Security',
    'strictTransportSecurityHeaderValue',
    'strict-transport-security',
    'max-age=631138519',
  ],
  ['X-Frame-Options', 'frameOptionsHeaderValue', 'frame-options', 'DENY'],
  ['X-Content-Type-Options', 'contentTypeOptionsHeaderValue', 'content-type-options', 'nosniff'],
  ['Referrer-Policy', 'referrerPolicyHeaderValue', 'referrer-policy', 'no-referrer'],
  [
    'Content-Security-Policy',
    'contentSecurityPolicyHeaderValue',
    'content-security-policy',
    "default-src 'self' https:; font-src 'self' https: data:; img-src 'self' https: data:; object-src 'none'; script-src https:; style-src 'self' https: 'unsafe-inline'",
  ],
  ['X-Download-Options', 'downloadOptionsHeaderValue', 'download-options', 'noopen'],
  [
    'X-Permitted-Cross-Domain-Policies',
    'permittedCrossDomainPoliciesHeaderValue',
    'permitted-cross-domain-policies',
    'none',
  ],
  [
    OPT_IN,
    'permissionsPolicy',
    'permissions-policy',
    FEATURES_DENIED.split(/\s+/)
      .map((each) => `${each}=()`)
      .join(', '),
  ],
] as const;

const NAMES = HEADERS.map(([header]) => header.toLowerCase());
const names = list(headerName);
const value = optional(headerValue);

export const SecureHeaders = defineFilter({
  parameters: {
    enable: optional(names),
    disable: optional(names),
    ...(Object.fromEntries(
      HEADERS.map(([, argument, setting]) => [argument, alias(value, setting)]),
    ) as Record<(typeof HEADERS)[number][1], typeof value>),
  },
  shortcut: [],
  create(args, context) {
    // A route that makes a choice of its own sets both of the gateway's lists aside.
    const choosesItself = (args.enable ?? args.disable ?? args.permissionsPolicy) !== undefined;
    const [enabled, disabled] = (['enable', 'disable'] as const).map((key) => {
      const listed = choosesItself ? args[key] : readSetting(`${SETTINGS}.${key}`, names, context);
      const chosen = (listed ?? []).map((name) => name.toLowerCase());
      for (const name of chosen.filter((each) => !NAMES.includes(each))) {
        context.warn(`'${key}' names '${name}', which is not one of its headers.${didYouMean(name, NAMES)}`);
      }
      return chosen;
    });
    const added = HEADERS.filter(
      ([header]) =>
        (header !== OPT_IN || enabled!.includes(header.toLowerCase())) &&
        !disabled!.includes(header.toLowerCase()),
    ).map(([header, argument, setting, byDefault]) => ({
      header,
      text: args[argument] ?? readSetting(`${SETTINGS}.${setting}`, headerValue, context) ?? byDefault,
    }));
    return onResponse(({ headers }) => {
      for (const { header, text } of added) if (!headers.has(header)) headers.append(header, text);
    });
  },
});
