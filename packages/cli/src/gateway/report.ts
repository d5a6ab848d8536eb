import type { AssembledGateway, RouteSummary } from '@hystrix-ts/gateway';
import { printable } from '../fleet/print.js';

export const printableLines = (text: string): string => text.split('\n').map(printable).join('\n');

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

export function routeBlock({ id, uri, order, predicates, filters }: RouteSummary): string {
  const lines = [
    `${id} -> ${uri}${order === 0 ? '' : `  (order ${order})`}`,
    ...(predicates.length > 0 ? predicates : ['(every request)']).map(
      (predicate) => `  predicate  ${predicate}`,
    ),
    ...filters.map((filter) => `  filter     ${filter}`),
  ];
  return lines.map(printable).join('\n');
}

export function storeLines({ rateLimitStore }: AssembledGateway): string[] {
  return rateLimitStore === undefined ? [] : [`Rate limits are kept in ${rateLimitStore}.`];
}
