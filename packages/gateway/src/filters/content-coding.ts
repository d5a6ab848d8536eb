import { promisify } from 'node:util';
import { brotliCompress, brotliDecompress, constants, deflate, gunzip, gzip, inflate } from 'node:zlib';
import { splitAtCommas } from '../catalogue/notation.js';
import type { HeaderList } from '../exchange/header-list.js';

export interface Coding {
  /** Rejects with the code `ERR_BUFFER_TOO_LARGE` past `maxOutputLength`. */
  decode(bytes: Uint8Array, limit: { maxOutputLength: number }): Promise<Buffer>;
  encode(bytes: Uint8Array): Promise<Buffer>;
}

/** Brotli's default is meant for files that are compressed once, and takes seconds for each megabyte. */
const QUICK_BROTLI = { params: { [constants.BROTLI_PARAM_QUALITY]: 4 } };
const GZIP: Coding = { decode: promisify(gunzip), encode: promisify(gzip) };

export const CODINGS: ReadonlyMap<string, Coding> = new Map(
  Object.entries({
    gzip: GZIP,
    'x-gzip': GZIP,
    deflate: { decode: promisify(inflate), encode: promisify(deflate) },
    br: {
      decode: promisify(brotliDecompress),
      encode: (bytes: Uint8Array) => promisify(brotliCompress)(bytes, QUICK_BROTLI),
    },
  }),
);

function itemsOf(headers: HeaderList, name: string): string[] {
  return splitAtCommas(headers.getAll(name).join().toLowerCase());
}

/** In the order in which they were applied. */
export function codingNames(headers: HeaderList): string[] {
  return itemsOf(headers, 'content-encoding').filter((name) => name !== 'identity');
}

/** Keeps an upstream from choosing a coding that cannot be undone here, such as a browser's `zstd`. */
export function acceptOnlyKnownCodings(headers: HeaderList): void {
  if (!headers.has('accept-encoding')) return;
  const known = itemsOf(headers, 'accept-encoding').filter((item) =>
    CODINGS.has(item.split(';', 1)[0]!.trim()),
  );
  headers.set('Accept-Encoding', known.join(', ') || 'identity');
}
