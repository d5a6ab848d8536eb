import { createHash } from 'node:crypto';
import type { OutgoingHttpHeaders } from 'node:http';

/** The build puts the bundled `browser/` folder here (scripts/browser-bundle.ts), so no file is read at run time. */
declare const BROWSER_BUNDLE: { script: string; style: string };

interface Page {
  readonly headers: OutgoingHttpHeaders;
  readonly html: string;
}

const hashOf = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

function buildPage(): Page {
  const { script, style } = BROWSER_BUNDLE;
  const html = [
    '<!doctype html><html lang="en"><head><meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<title>Hystrix</title><link rel="icon" href="data:,"><style>${style}</style></head>`,
    `<body><noscript>The dashboard needs JavaScript.</noscript><script>${script}</script></body></html>`,
  ].join('');
  const policy = [
    "default-src 'none'",
    `script-src ${hashOf(script)}`,
    `style-src ${hashOf(style)}`,
    "connect-src 'self'",
    'img-src data:',
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'self'",
    "require-trusted-types-for 'script'",
  ];
  const headers = {
    'Content-Type': 'text/html; charset=utf-8',
    'Content-Length': Buffer.byteLength(html),
    'Content-Security-Policy': policy.join('; '),
    'Referrer-Policy': 'no-referrer',
  };
  return { headers, html };
}

let built: Page | undefined;

/** One document with everything in it. It links to nothing, so it need not know where it is mounted. */
export function page(): Page {
  return (built ??= buildPage());
}
