import type * as TS from 'typescript';
import { checkCacheKeys } from './checks/cache-keys.js';
import { checkCollapser } from './checks/collapsers.js';
import { checkFallbacks } from './checks/fallbacks.js';
import { Removals } from './checks/removals.js';
import { checkService } from './checks/services.js';
import { checkSharedSettings } from './checks/shared-settings.js';
import { Classes, type ClassInfo } from './model/classes.js';
import { cachedAt, commandAt, type Inventory, summarise } from './model/commands.js';
import { type Host, Hosts, slotOf, standsAlone } from './model/hosts.js';
import { addCommandClass, addDefined, isCommandClass } from './model/plain-commands.js';
import { Site } from './model/site.js';
import { createReader, type Reader } from './reading/reader.js';
import { byPlace, Report } from './report.js';
import type { Analysis, ClassModel, TypeScript } from './types.js';

const isDecorated = ({ plans, defaults }: ClassInfo): boolean => plans.length + defaults.length > 0;

/** Checks all that needs no other host, and adds the host's commands to the inventory. */
function examine(reader: Reader, host: Host, { commands, collapsers, cached }: Inventory): Site[] {
  const bySlot = new Map([...host.plans].map(([slot, plan]) => [slot, new Site(reader, host, plan)]));
  const sites = [...bySlot.values()];
  checkFallbacks(reader, host, bySlot);
  if (host.isService) checkService(reader, host, sites);
  const isListed = standsAlone(host);
  for (const site of sites) {
    checkCollapser(reader, site);
    checkCacheKeys(reader, site);
    // A static method is called on the class that declares it, abstract or not.
    const runsHere = site.plan.isStatic ? site.plan.declaration.parent === host.info?.declaration : isListed;
    if (site.isCommand && runsHere) commands.push(commandAt(reader, site));
    if (site.plan.collapser && runsHere)
      collapsers.push({ label: site.label, layers: [site.plan.collapser] });
  }
  for (const site of [...sites, ...host.overridden.map((plan) => new Site(reader, host, plan))]) {
    const entry = cachedAt(reader, site);
    if (entry !== undefined) cached.push(entry);
  }
  return sites;
}

function modelOf(reader: Reader, hosts: Hosts, info: ClassInfo): ClassModel {
  const host = hosts.ofClass(info);
  const served = hosts.servedBy(info).map((plan) => host.plans.get(slotOf(plan.name!, false))!);
  const methods = [...new Set([...info.plans, ...served])].flatMap((plan) => {
    const { name, declaration, isStatic, decorators } = plan;
    if (!reader.ts.isMethodDeclaration(declaration)) return [];
    const { isCommand } = new Site(reader, host, plan);
    return {
      name,
      declaration,
      isStatic,
      decorators,
      isCommand,
      inherited: declaration.parent !== info.declaration,
    };
  });
  return { declaration: info.declaration, name: info.name, decorators: info.decorators, methods };
}

/** Finds a program's commands, and what is wrong with them. `ts` must be the compiler that made `program`. */
export function analyse(ts: TypeScript, program: TS.Program): Analysis {
  const reader = createReader({ ts, program, checker: program.getTypeChecker(), report: new Report() });
  const classes = new Classes(reader);
  const hosts = new Hosts(reader, classes);
  const inventory: Inventory = { commands: [], collapsers: [], cached: [] };

  // Every class is read before any is judged, since a subclass may supply what its parent lacks.
  const all = reader.survey.classes.map((declaration) => classes.of(declaration));
  const decorated = all.filter(({ lineage }) => lineage.some(isDecorated));
  const found = decorated.map((info) => hosts.ofClass(info));
  const commandClasses = all.filter((info) => isCommandClass(reader, info));
  for (const info of commandClasses) addCommandClass(reader, info, inventory);
  for (const call of reader.survey.calls) {
    const api = reader.library.nameOf(call.expression);
    if (api === 'defineCommand' || api === 'defineCollapser') addDefined(reader, api, call, inventory);
    if (api !== 'hystrix') continue;
    const options = reader.options(api, call, call.arguments[1], api);
    found.push(hosts.ofObject(reader.checker.getTypeAtLocation(call.arguments[0]!), options));
  }

  const sites = found.flatMap((host) => examine(reader, host, inventory));
  const removals = new Removals(reader, inventory.cached);
  for (const site of sites) removals.check(site);
  const commands = inventory.commands
    .map((command) => ({ command, summary: summarise(command) }))
    .sort((a, b) => byPlace(a.summary, b.summary));
  checkSharedSettings(
    reader,
    commands.map(({ command }) => command),
    inventory.collapsers,
  );

  const named = new Set([...commandClasses, ...found.flatMap(({ lineage }) => lineage[0] ?? [])]);
  return {
    findings: reader.report.findings,
    commands: commands.map(({ summary }) => summary),
    classes: new Map([...named].map((info) => [info.declaration, modelOf(reader, hosts, info)])),
  };
}
