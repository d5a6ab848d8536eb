import { HystrixConfigException } from '@hystrix-ts/config';
import { describe } from '@hystrix-ts/core';
import { boolean } from '../catalogue/kinds.js';
import type { Files } from './files.js';
import type { Findings } from './findings.js';
import { readInstances } from './instances.js';
import { findStrayKeys } from './known-keys.js';
import { type Proxying, readProxying } from './proxying.js';
import { PREFIX, Sections } from './sections.js';
import { Setting } from './setting.js';
import { readSteps, type Step } from './steps.js';

/** What `createGateway` was given beside its files. */
export interface InCode {
  readonly routes?: unknown;
  readonly defaultFilters?: unknown;
  readonly settings?: unknown;
}

/** All that holds for every route, and the routes themselves, still to be read. */
export interface GatewayDefinition {
  readonly sections: Sections;
  readonly routes: readonly Setting[];
  readonly skipsBadRoutes: boolean;
  readonly defaultFilters: readonly Step[];
  readonly proxying: Proxying;
  readonly instances: ReadonlyMap<string, readonly string[]>;
}

const NO_ROUTES = `There are no routes under '${PREFIX}.routes'.`;

/** Spring starts without routes, which may all come from beans. Only routes that stand elsewhere are a mistake. */
function reportNoRoutes({ snapshot, root }: Files, findings: Findings): void {
  const { properties, profiles } = snapshot!.files;
  const astray = properties.find(({ key }) => /(^|\.)\s*routes?\b.*\.\s*(uri|predicates)\b/i.test(key));
  if (astray !== undefined) {
    const list = describe(astray.key.replace(/(routes?)[.[].*/is, '$1'));
    const cure = /mvc\./i.test(list) ? 'Move them there.' : 'Check the spelling and the indentation.';
    throw new HystrixConfigException(`${NO_ROUTES} Those under ${list} are not read. ${cure}`, astray);
  }
  const cure = `Add some, or choose another profile than ${profiles.map(describe).join(' and ')}.`;
  findings.warn(
    { key: `${PREFIX}.routes`, place: root.place },
    `${NO_ROUTES} Every request gets 404. ${cure}`,
  );
}

export function readDefinition(files: Files, code: InCode, findings: Findings): GatewayDefinition {
  const sections = new Sections(Setting.fromCode('settings', code.settings), files.root);
  findStrayKeys(sections, files.root, findings);
  const lists = sections.every('routes');
  if (lists.length === 0 && code.routes === undefined)
    findings.attempt(() => reportNoRoutes(files, findings));
  return {
    sections,
    routes: [Setting.fromCode('routes', code.routes), ...lists].flatMap(
      (list) => findings.attempt(() => list.items()) ?? [],
    ),
    skipsBadRoutes:
      findings.attempt(() => sections.read('fail-on-route-definition-error', boolean)) === false,
    defaultFilters: [
      Setting.fromCode('defaultFilters', code.defaultFilters),
      ...sections.every('default-filters'),
    ].flatMap((list) => readSteps(list, findings)),
    proxying: readProxying(sections, findings),
    instances: readInstances(files.root, findings),
  };
}
