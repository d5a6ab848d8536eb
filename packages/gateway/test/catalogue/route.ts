import { createGateway, respond } from 'hystrix-ts/gateway';
import { startGateway, startUpstream } from '../support/harness.js';

/** A gateway with one route to a recording upstream. */
export async function routeWith({ predicates = [], filters = [], answer = undefined, ...options }: any) {
  const { url, calls } = await startUpstream(answer);
  const gateway = await startGateway({ routes: [{ id: 'r', uri: url, predicates, filters }], ...options });
  /** The request as the upstream saw it. */
  async function passed(path: string, sent?: any) {
    const before = calls.length;
    const { status, body } = await gateway.send(path, sent);
    if (calls.length === before) throw new Error(`${path} was answered ${status}: ${body}`);
    return calls.at(-1)!;
  }
  const status = async (path: string, sent?: any) => (await gateway.send(path, sent)).status;
  return { ...gateway, calls, passed, status };
}

/** Gives a function that tells the variables which the predicate captures, or `null` if it does not match. */
export async function matcherOf(predicate: unknown, options = {}) {
  const tell = ({ variables }) => respond(200, {}, JSON.stringify(Object.fromEntries(variables)));
  const { send } = await startGateway({
    routes: [{ uri: 'no://op', predicates: [predicate as any], filters: [tell] }],
    ...options,
  });
  return async (path: string, headers = {}) => {
    const { status, body } = await send(path, { headers });
    if (status !== 200 && status !== 404) throw new Error(`${path} was answered ${status}: ${body}`);
    return status === 404 ? null : JSON.parse(body);
  };
}

/** Builds a route without listening. It throws if the route is refused. */
export function warningsOf(route: object, options = {}) {
  const warnings: string[] = [];
  const onWarning = ({ message }) => warnings.push(message);
  void createGateway({
    env: {},
    routes: [{ id: 'r', uri: 'no://op', ...route }],
    onWarning,
    ...options,
  }).close(0);
  return warnings;
}

export const answering =
  (headers: object, status = 200, body: unknown = 'ok') =>
  (_call, response) =>
    response.writeHead(status, headers).end(body);
