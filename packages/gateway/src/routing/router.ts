import type { Exchange } from '../exchange/exchange.js';
import type { Route } from './route.js';
import { segmentsOf } from './segments.js';

/** Routes by the fixed start of their paths, each as its place in the order. */
class PrefixTree {
  private readonly places: number[] = [];
  private readonly children = new Map<string, PrefixTree>();

  add([segment, ...rest]: readonly string[], place: number): void {
    if (segment === undefined) return void this.places.push(place);
    if (!this.children.has(segment)) this.children.set(segment, new PrefixTree());
    this.children.get(segment)!.add(rest, place);
  }

  /** Adds the places that lie on the way of `segments`. */
  collect(segments: readonly string[], depth: number, found: number[]): void {
    for (const place of this.places) found.push(place);
    if (depth < segments.length) this.children.get(segments[depth]!)?.collect(segments, depth + 1, found);
  }
}

/** Finds the first route that matches, without trying those whose path or host cannot. */
export class Router {
  private readonly anyHost = new PrefixTree();
  private readonly byHost = new Map<string, PrefixTree>();

  constructor(private readonly routes: readonly Route[]) {
    routes.forEach(({ predicates }, place) => {
      const prefixes = predicates.find(({ pathPrefixes }) => pathPrefixes)?.pathPrefixes ?? [[]];
      const trees = predicates.find(({ hosts }) => hosts)?.hosts!.map((host) => this.treeOf(host));
      for (const tree of trees ?? [this.anyHost]) for (const prefix of prefixes) tree.add(prefix, place);
    });
  }

  match(exchange: Exchange): Route | undefined {
    const { path, headers } = exchange.request;
    const segments = segmentsOf(path);
    const places: number[] = [];
    this.anyHost.collect(segments, 0, places);
    if (this.byHost.size > 0)
      this.byHost.get(headers.get('host')?.toLowerCase() ?? '')?.collect(segments, 0, places);
    if (places.length > 1) places.sort((a, b) => a - b);
    for (const place of places) {
      const route = this.routes[place]!;
      exchange.forgetVariables();
      if (route.predicates.every((predicate) => predicate.test(exchange))) return route;
    }
    return undefined;
  }

  private treeOf(host: string): PrefixTree {
    if (!this.byHost.has(host)) this.byHost.set(host, new PrefixTree());
    return this.byHost.get(host)!;
  }
}
