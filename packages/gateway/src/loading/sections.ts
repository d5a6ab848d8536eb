import type { Kind } from '../catalogue/factory.js';
import type { Setting } from './setting.js';

export const PREFIX = 'spring.cloud.gateway';
export const WEBFLUX_PREFIX = `${PREFIX}.server.webflux`;

/** The places where the gateway's own keys may stand, strongest first: code, and a file's two prefixes. */
export class Sections {
  readonly all: readonly Setting[];

  constructor(code: Setting, file: Setting) {
    this.all = [code, file.at(WEBFLUX_PREFIX), file.at(PREFIX)].filter((section) => section !== undefined);
  }

  every(path: string): Setting[] {
    return this.all.flatMap((section) => section.at(path) ?? []);
  }

  at(path: string): Setting | undefined {
    return this.every(path)[0];
  }

  read<Value>(path: string, kind: Kind<Value, unknown>): Value | undefined {
    return this.at(path)?.read('', kind);
  }
}
