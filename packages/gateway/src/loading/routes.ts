import { HystrixConfigException } from '@hystrix-ts/config';
import { describe } from '@hystrix-ts/core';
import { boolean, integer, text } from '../catalogue/kinds.js';
import { looseName } from '../catalogue/notation.js';
import type { CorsOptions } from '../server/cors.js';
import { readCorsOptions } from './cors.js';
import { type Destination, destination } from './destination.js';
import { Findings } from './findings.js';
import { IN_CODE, type Setting } from './setting.js';
import { readSteps, type Step } from './steps.js';
import { timeout } from './timeout.js';

export interface RouteDefinition {
  readonly id: string;
  readonly order: number;
  /** `undefined` after an error. */
  readonly destination: Destination | undefined;
  readonly predicates: readonly Step[];
  readonly filters: readonly Step[];
  /** Milliseconds. Zero is none, whatever `httpclient` says. */
  readonly responseTimeout: number | undefined;
  readonly connectTimeout: number | undefined;
  readonly cors: CorsOptions | undefined;
  readonly setting: Setting;
}

const KEYS = ['id', 'uri', 'order', 'enabled', 'predicates', 'filters', 'metadata'];
const LARGEST_INT = 2 ** 31 - 1;

/** Without predicates a route takes every request, which a slip of the pen must not bring about. */
function refuseLostPredicates(route: Setting): void {
  if (route.at('predicates') !== undefined) return;
  route.children
    .find(({ name }) => /^pred/.test(looseName(name)))
    ?.refuse("is no setting, so the route would match every request. Did you mean 'predicates'?");
}

function refuseMissingUri(route: Setting, id: string): never {
  const stray = route.children.find(({ name }) => /^ur[il]./i.test(`${name}.`) && looseName(name) !== 'uri');
  const cure = stray
    ? `Did you mean 'uri' for ${describe(stray.name)}?`
    : "Add one, such as 'uri: http://localhost:8081'.";
  throw new HystrixConfigException(`Route ${describe(id)} has no 'uri'. ${cure}`, (stray ?? route).place);
}

/** Spring goes on past a value that it cannot read, so a file may hold one. */
function readResponseTimeout(route: Setting, findings: Findings): number | undefined {
  const own = new Findings();
  const milliseconds = own.attempt(() => route.read('metadata.response-timeout', timeout));
  findings.absorb(own, route.place === IN_CODE ? undefined : 'It is ignored, as in Spring.');
  return milliseconds;
}

/** `undefined` for a route that is switched off. `position` counts from 1, and names a route that has no id. */
export function readRoute(route: Setting, position: number, findings: Findings): RouteDefinition | undefined {
  if (route.children.length === 0 || route.isList)
    route.refuse("must be a route, with 'uri' and 'predicates'. Check its indentation.");
  if (route.read('enabled', boolean) === false) return undefined;
  const id = route.read('id', text) ?? `route-${position}`;
  findings.attempt(() => refuseLostPredicates(route));
  findings.straysUnder(route, KEYS);
  const cors = route.at('metadata.cors');
  return {
    id,
    order: findings.attempt(() => route.read('order', integer(-LARGEST_INT - 1, LARGEST_INT))) ?? 0,
    destination: findings.attempt(() => route.read('uri', destination) ?? refuseMissingUri(route, id)),
    predicates: readSteps(route.at('predicates'), findings),
    filters: readSteps(route.at('filters'), findings),
    responseTimeout: readResponseTimeout(route, findings),
    connectTimeout: findings.attempt(() => route.read('metadata.connect-timeout', timeout)),
    cors: cors && findings.attempt(() => readCorsOptions(cors, findings)),
    setting: route,
  };
}
