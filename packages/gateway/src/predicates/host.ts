import { definePredicate, required } from '../catalogue/factory.js';
import { boolean, list, scalar } from '../catalogue/kinds.js';
import { readSetting } from '../catalogue/settings.js';
import { HostPattern } from '../patterns/host-pattern.js';
import type { Captures } from '../patterns/segment-pattern.js';
import { keepCaptures } from '../patterns/variables.js';

const hostPattern = scalar('a host pattern', (written) => new HostPattern(written));

export const Host = definePredicate({
  parameters: { patterns: required(list(hostPattern)) },
  gathers: true,
  create({ patterns }, context) {
    const includesPort = readSetting('predicate.host.include-port', boolean, context) ?? true;
    const hosts = patterns.flatMap(({ literal }) => literal?.toLowerCase() ?? []);
    return {
      ...(includesPort && hosts.length === patterns.length && { hosts }),
      test(exchange) {
        const sent = exchange.request.headers.get('host');
        if (sent === undefined) return false;
        const host = includesPort ? sent : sent.replace(/:\d*$/, '');
        for (const pattern of patterns) {
          const captures: Captures = [];
          if (!pattern.matches(host, captures)) continue;
          keepCaptures(captures, exchange);
          return true;
        }
        return false;
      },
    };
  },
});
