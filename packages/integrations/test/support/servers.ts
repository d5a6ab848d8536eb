import { createServer, type Server } from 'node:http';
import multipart from '@fastify/multipart';
import { bodyParser } from '@koa/bodyparser';
import koaMulter from '@koa/multer';
import express5 from 'express';
import express4 from 'express4';
import Fastify from 'fastify';
import { hystrixContext as forExpress } from 'hystrix-ts/express';
import { hystrixContext as forFastify } from 'hystrix-ts/fastify';
import { hystrixContext as forKoa } from 'hystrix-ts/koa';
import Koa from 'koa';
import multer from 'multer';
import type { Site } from './site.js';

/** Makes a server that answers every path with `site.handle`, giving it the JSON body or the uploaded text. */
export type MakeServer = (site: Site) => Server | Promise<Server>;

function nodeServer(site: Site) {
  return createServer((request, response) =>
    forExpress(request, response, () => {
      let text = '';
      request.on('data', (chunk) => (text += chunk));
      request.on('end', async () => {
        const body = text.startsWith('{') ? JSON.parse(text) : /\r\n\r\n(.*)\r\n/.exec(text)?.[1];
        const answer = await site
          .handle(request, response, body)
          .catch(() => void (response.statusCode = 500));
        response.setHeader('content-type', 'application/json').end(JSON.stringify(answer ?? {}));
      });
    }),
  );
}

const expressServer = (express, middleware) => (site: Site) => {
  const app = express().set('env', 'test').use(middleware).use(express.json()).use(multer().single('file'));
  app.use((request, response, next) => {
    site
      .handle(request, response, request.file?.buffer.toString() ?? request.body)
      .then((answer) => response.json(answer), next);
  });
  return createServer(app);
};

export const fastifyBody = async (request) =>
  request.isMultipart() ? String(await (await request.file()).toBuffer()) : request.body;

const fastifyServer = (plugin) => async (site: Site) => {
  const app = Fastify().register(plugin).register(multipart);
  app.register(async (child) => {
    child.all('/*', async (request, reply) =>
      site.handle(request.raw, reply.raw, await fastifyBody(request)),
    );
  });
  await app.ready();
  return app.server;
};

const koaServer = (middleware) => (site: Site) => {
  const app = new Koa().use(middleware).use(bodyParser()).use(koaMulter().single('file'));
  app.silent = true;
  app.use(async (context) => {
    context.body = await site.handle(
      context.req,
      context.res,
      context.file?.buffer.toString() ?? context.request.body,
    );
  });
  return createServer(app.callback());
};

export const SERVERS: Record<string, MakeServer> = {
  'node:http': nodeServer,
  'Express 4': expressServer(express4, forExpress),
  'Express 5': expressServer(express5, forExpress),
  'Express 5, called': expressServer(express5, forExpress()),
  'Express 5, added twice': expressServer(express5, [forExpress, forExpress]),
  Fastify: fastifyServer(forFastify),
  'Fastify, called': fastifyServer(forFastify()),
  Koa: koaServer(forKoa),
  'Koa, called': koaServer(forKoa()),
};
