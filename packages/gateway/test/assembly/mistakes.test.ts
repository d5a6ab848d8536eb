import { HystrixConfigException } from 'hystrix-ts/config';
import { createGateway } from 'hystrix-ts/gateway';
import { describe, expect, it } from 'vitest';
import { fileWith } from '../support/harness.js';
import { read, refusal, route, URI, yaml } from './files.js';

const LIMITED = route("filters: ['RequestRateLimiter=1, 1']");
const INSTANCES = 'spring.cloud.discovery.client.simple.instances';

describe('a file is refused with the line, the cause and the cure', () => {
  it.each([
    [yaml('routes:\n- id: r\n  predicates: [Path=/a]'), /^3: Route 'r' has no 'uri'\. Add one/],
    [yaml(`routes:\n- id: r\n  url: ${URI}`), /^4: .* no 'uri'\. Did you mean 'uri' for 'url'/],
    [yaml(route('', 'localhost:8081')), /^4: .*uri' must be like http:\/\/host:8080.*not 'localhost:8081'/],
    [yaml(route('', 'htp://u:s3cret@host')), /^4: .*not 'htp:\/\/\*\*\*@host'/],
    [yaml(route('', 'http://host:99999')), /^4: .*uri' must be like/],
    [yaml(route('', '${BACKEND}')), /^4: .* needs 'BACKEND', which is not set/],
    [yaml(route('order: first')), /^5: .*order' must be a whole number/],
    [yaml(route('predicate:\n- Path=/a')), /^6: .*would match every request\. Did you mean 'predicates'/],
    [yaml(route('predicates:\n- Path: /a/**')), /^6: .*written with '=', as in 'Path=\/a\/\*\*'/],
    [yaml(route('predicates:\n- Paht=/a')), /^6: Route 'r': Unknown predicate 'Paht'\. Did you mean 'Path'/],
    [yaml(route('filters: ["A\\nB"]')), /^5: .*Unknown filter 'A\\nB'/],
    [yaml(route('filters:\n- MyOwnFilter')), /^6: Route 'r': Unknown filter 'MyOwnFilter'\. Supply/],
    [yaml(route('filters:\n- AddRequestHeader=A: b')), /^6: .*Put it in quotes/],
    [yaml(route('filters:\n-\n- StripPrefix')), /^6: .*must be a shortcut/],
    [yaml(route('filters:\n- args: { parts: 1 }')), /^6: .*has no 'name'/],
    [yaml(route('filters:\n- name: Retry\n  args:\n  retries: 1')), /^8: .*beside 'args'.*Indent it/],
    [yaml(route('filters:\n- name: Retry\n  args: [1]')), /^7: .*args' must be a map/],
    [
      yaml(route('filters:\n- name: Retry\n  args:\n    methods: GET\n    retries: x')),
      /^9: Route 'r': Retry: 'retries'/,
    ],
    [yaml(route(`filters:\n- name: Retry\n  args.${'a.'.repeat(20)}b: 1`)), /^6: .*nests over 16 levels/],
    [yaml(route('metadata: { connect-timeout: soon }')), /^5: .*must be a duration/],
    [yaml(route('metadata: { connect-timeout: 30d }')), /^5: .*at most 24 days/],
    [yaml(route(`id: again`)), /^5: .*already on line 3/],
    [
      yaml(`routes:\n  id: r\n  uri: ${URI}`),
      /^3: .*routes' must be a list\. Begin each of its items with '- '/,
    ],
    [yaml('routes: [a]'), /^2: .*must be a route/],
    [yaml(`trusted-proxies: '('\n${route()}`), /^2: .*trusted-proxies' /],
    [yaml(`globalcors.cors-configurations.allowedOrigins: a\n${route()}`), /^2: .*under a path pattern/],
    [yaml(`httpclient.ssl.trustedX509Certificates: none.pem\n${route()}`), /^2: .*none\.pem.*\(ENOENT\)/],
    [
      yaml(`httpclient.ssl.trustedX509Certificates: classpath:application.yml\n${route()}`),
      /^2: .*no file of X\.509/,
    ],
    [yaml(route(), `${INSTANCES}.a: [{ uri: a }]`), /^6: .*must be like http/],
    [yaml(route(), `${INSTANCES}.a: { uri: '${URI}' }`), /^6: .*must be a list/],
    [yaml(route(), 'hystrix.command.default.timeout: soon'), /^6: .*timeoutInMilliseconds/],
    [yaml(LIMITED, 'spring.redis.host: host:6379'), /^6: .*with the port under 'port'/],
    [yaml(LIMITED, 'spring.data.redis.url: redis://:s3/cret@host'), /^6: (?!.*cret).*Percent-encode/],
    [
      `spring.gateway.routes: [{ uri: '${URI}' }]`,
      /^1: There are no routes.*under 'spring\.gateway\.routes'/,
    ],
    [
      yaml(route())
        .replace('  routes', '\u00a0\u00a0routes')
        .replace(/\n {2}(?=[- ])/g, '\n'),
      /special space/,
    ],
  ])('%#', (text, message) => expect(refusal(text)).toEqual([expect.stringMatching(message)]));

  it('for every mistake at once, and for a default filter only once', () => {
    const file = fileWith(yaml(`routes:\n- filters: [B]\n- uri: ${URI}\n  order: x\ndefault-filters: [A]`));
    expect(() => createGateway({ file })).toThrow(HystrixConfigException);
    expect(() => createGateway({ file })).toThrow(expect.objectContaining({ file, line: 3 }));
    expect(() => createGateway({ file })).toThrow(
      /^.*:3: .*'uri'.*\n.*:3: .*'B'.*\n.*:5: .*\n.*:6: Default filters: .*'A'.*$/,
    );
  });

  it('and reading stops after fifty', () => {
    const lines = refusal(yaml(`routes:\n${'- id: r\n'.repeat(500)}`));
    expect(lines).toHaveLength(51);
    expect(lines.at(-1)).toBe('Reading stopped after 50 errors.');
  });
});

it('leaves a bad route out, with a warning, under fail-on-route-definition-error: false', () => {
  const text = yaml(
    `${route('filters: [Auth]')}\n- { id: good, uri: '${URI}' }\nfailOnRouteDefinitionError: false`,
  );
  expect(read(text)).toMatchObject({
    routes: [{ id: 'good' }],
    warnings: [expect.stringMatching(/^5: .*'Auth'.* The route is left out\.$/)],
  });
});

describe('a warning', () => {
  it.each([
    [yaml(`httpclient.respone-timeout: 1s\n${route()}`), /^2: .*Did you mean 'httpclient\.response-timeout'/],
    [yaml(`default-filter: [A, B]\n${route()}`), /^2: .*Did you mean 'default-filters'/],
    [
      yaml(`server.webflux.connect-timeout: 1\n${route()}`),
      /^2: .*Did you mean 'httpclient\.connect-timeout'/,
    ],
    [yaml(`httpclient.proxy: { host: a, port: 1 }\n${route()}`), /^2: .*httpclient\.proxy' is not supported/],
    [yaml(`filter.retry.enabled: false\n${route()}`), /^2: .*is not supported/],
    [yaml(`httpclient.ssl.useInsecureTrustManager: true\n${route()}`), /^2: .*not checked/],
    [`spring.profiles: prod\n${yaml(route())}`, /There are no routes.*another profile than 'default'/],
    [yaml(route('metadata: { response-timeout: soon }')), /^5: .*must be a duration.*It is ignored/],
    [yaml(`rsocket.port: 1\n${route()}`), /^2: There is no setting '[\w.]+'\.$/],
    [yaml(route('filter: [StripPrefix]')), /^5: .*Did you mean 'filters'/],
    [
      yaml(route('filters:\n- name: Retry\n  args:\n    retrys: 1')),
      /^8: Route 'r': .*Did you mean 'retries'/,
    ],
    [yaml(route("metadata.cors.allowedOrigin: '*'")), /^5: .*Did you mean 'allowed-origins'/],
    [yaml(route('', `${URI}/api`)), /^4: .*path in its uri is ignored/],
    [yaml(route(), 'server.ssl.key-store: a.p12'), /^6: .*plain HTTP/],
    [yaml(route(), 'hystrix.command.a.timeuot: 1'), /^6: .*Did you mean/],
    [yaml(LIMITED, 'spring.data.redis.cluster.nodes: a:1'), /^6: .*cluster' is not supported/],
    [
      yaml(
        route("predicates: [Path=/a]\nfilters: [{ name: Hystrix, args: { fallbackUri: 'forward:/spare' } }]"),
      ),
      /^6: Nothing answers 'forward:\/spare'/,
    ],
  ])('%#', (text, message) => expect(read(text).warnings).toEqual([expect.stringMatching(message)]));

  it("is not given for what is harmless, or somebody else's", () => {
    const own = `enabled: true\nhttpclient:\nfilter.retry.enabled: true\nfilter.secure-headers.disable: x-frame-options\n`;
    const text = yaml(
      own + route('metadata: { team: a }'),
      'server.ssl.enabled: false\neureka: { a: 1, a: 2 }',
    );
    expect(read(text).warnings).toEqual([]);
  });
});

describe('code is refused', () => {
  const routes = [{ uri: URI }];
  it.each([
    [undefined, /give it 'routes', a 'file', or both/],
    [{ route: routes }, /Did you mean 'routes'/],
    [{ routes: routes[0] }, /routes must be a list/],
    [{ routes: [{ uri: URI, filter: ['StripPrefix'] }] }, /'routes\[0\]\.filter'\. Did you mean 'filters'/],
    [{ routes: [{ uri: URI, filters: [5] }] }, /'routes\[0\]\.filters\[0\]' must be a shortcut/],
    [{ routes, settings: { trustedProxy: 'a' } }, /Did you mean 'trusted-proxies'/],
    [{ routes, settings: { trustedProxies: /a/ } }, /must be text, not a RegExp/],
    [{ routes: [{ uri: URI, metadata: { responseTimeout: 'soon' } }] }, /must be a duration/],
    [{ routes, redis: 'localhost' }, /redis must look like redis:/],
    [{ routes, management: { port: 70_000 } }, /port must be a whole number/],
    [{ routes, extensions: { handler: {} } }, /Did you mean 'handlers'/],
    [{ routes, extensions: { handlers: { fallback() {} } } }, /keys are paths/],
    [{ routes, extensions: { filters: { A: {} } } }, /filters\['A'\] must be a function/],
    [{ routes, extensions: { globalFilters: [{ filter() {} }] } }, /\{ order, filter \}/],
  ])('%#', (options, message) => expect(() => createGateway(options)).toThrow(message));
});
