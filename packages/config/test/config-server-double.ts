import { once } from 'node:events';
import { createServer } from 'node:http';
import { onTestFinished } from 'vitest';

const V2 = 'application/vnd.spring-cloud.config-server.v2+json';

/** Serves on loopback for one test, and gives the URL. */
export async function serve(handler, port = 0) {
  const server = createServer(handler).listen(port, '127.0.0.1');
  await once(server, 'listening');
  const stop = () => new Promise((resolve) => server.close(resolve).closeAllConnections());
  onTestFinished(async () => void (await stop()));
  return { url: `http://127.0.0.1:${server.address().port}`, port: server.address().port, stop };
}

/** Strongest first: a profile's files beat the plain ones, a later profile or name wins, `application` is weakest. */
function fileNames(names, profiles) {
  const stems = [...new Set(['application', ...names.split(',')])];
  const suffixes = ['', ...profiles.split(',').map((profile) => `-${profile}`)];
  return suffixes.flatMap((suffix) => stems.map((stem) => `${stem}${suffix}.yml`)).reverse();
}

function withOrigins(source) {
  return Object.fromEntries(
    Object.entries(source).map(([key, value], index) => [key, { value, origin: `${index + 1}:7` }]),
  );
}

/**
 * A stand-in for Spring Cloud Config Server with a Git repository, written from its manual and from
 * EnvironmentController, Environment and PassthruEnvironmentRepository. `branches` maps each label to its files,
 * and each file to its flat keys.
 */
export async function configServer(branches, options = {}) {
  const { login, overrides, prefix = '', repository = 'https://git.example/config', hasV2 = true } = options;
  const requests = [];

  function handle(request, response) {
    requests.push(request);
    const reply = (status, body = { status }, type = 'application/json') =>
      response.writeHead(status, { 'content-type': type }).end(JSON.stringify(body));
    if (
      login !== undefined &&
      request.headers.authorization !== `Basic ${Buffer.from(login).toString('base64')}`
    )
      return reply(401);
    const [path] = request.url.split('?');
    if (/%2f/i.test(path)) return reply(400);
    const [name, profiles, label, ...more] = path
      .slice(prefix.length + 1)
      .split('/')
      .map((segment) => decodeURIComponent(segment).replaceAll('(_)', '/'));
    const files = branches[label ?? 'main'];
    if (!path.startsWith(`${prefix}/`) || !profiles || more.length > 0 || files === undefined)
      return reply(404);

    const isV2 = hasV2 && request.headers.accept.includes(V2);
    const propertySources = [
      ['overrides', overrides],
      ...fileNames(name, profiles).map((file) => [`${repository}/${file}`, files[file]]),
    ]
      .filter(([, source]) => source !== undefined)
      .map(([name, source]) => ({ name, source: isV2 ? withOrigins(source) : source }));
    const head = { name, profiles: [profiles], label: label ?? null, version: '5e1f0c2', state: null };
    reply(200, { ...head, propertySources }, isV2 ? V2 : undefined);
  }

  const { url, port, stop } = await serve(handle);
  return { url: url + prefix, requests, stop, restart: () => serve(handle, port) };
}
