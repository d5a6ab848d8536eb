import { randomBytes } from 'node:crypto';
import { type Check, HystrixDefinitionException, requirePeer } from '@hystrix-ts/core';
import type * as Amqp from 'amqplib';
import type { Line } from '../line.js';
import { type BusEvent, parseEvent } from './events.js';

export interface BusConnection {
  /** Hears each event from now on, through a queue that ends with the connection. */
  listen(listener: (event: BusEvent) => void): Promise<void>;
  /** Resolves once the broker has the event, with whether any queue took it. */
  publish(event: BusEvent): Promise<boolean>;
  check(): Promise<unknown>;
  /** Takes leave, which spares the broker's log a warning. It never rejects. */
  close(): Promise<void>;
}

export type OpenBus = (line: Line) => Promise<BusConnection>;

const VARIABLE = 'HYSTRIX_BUS_EXCHANGE';

/** A queue's name has at most 255 bytes, and begins with this one. */
export const anExchange: Check<string> = (written, option, owner) => {
  if (typeof written === 'string' && /^[\w.:-]{1,200}$/.test(written)) return written;
  throw new HystrixDefinitionException(`${owner}: ${option} must be 1 to 200 letters, digits or _ . : -`);
};

/** amqplib drops the broker's reason for refusing a virtual host. */
function reword(error: Error): never {
  if (!error.message.includes('Expected ConnectionOpenOk')) throw error;
  throw new Error('the virtual host does not exist, or this user may not use it');
}

type Holder = { unref?(): unknown } | undefined;

/** amqplib has no `unref`, so this reaches inside. Should that change, the process waits for `close()`. */
function letProcessExit({ connection }: Amqp.ChannelModel): void {
  const { stream, heartbeater } = connection as { stream?: Holder; heartbeater?: Record<string, Holder> };
  for (const holder of [stream, heartbeater?.sendTimer, heartbeater?.recvTimer]) holder?.unref?.();
}

/** Names and flags are those of Spring Cloud Stream's RabbitMQ binder, so either side may declare them first. */
function busOn(line: Line, channel: Amqp.ConfirmChannel, exchange: string): Omit<BusConnection, 'close'> {
  let returns = 0;
  channel.on('return', () => returns++);
  return {
    async listen(listener) {
      const queue = `${exchange}.anonymous.${randomBytes(16).toString('base64url')}`;
      const onMessage = (message: Amqp.ConsumeMessage | null): void => {
        if (message === null) return line.end(new Error('the queue was deleted'));
        const event = parseEvent(message.content);
        if (event !== undefined) listener(event);
      };
      await line.ask(() => channel.assertQueue(queue, { exclusive: true, autoDelete: true, durable: false }));
      await line.ask(() => channel.bindQueue(queue, exchange, '#'));
      await line.ask(() => channel.consume(queue, onMessage, { noAck: true }));
    },
    async publish(event) {
      const before = returns;
      const properties = { contentType: 'application/json', persistent: true, mandatory: true };
      await line.ask(() => {
        channel.publish(exchange, exchange, Buffer.from(JSON.stringify(event)), properties);
        return channel.waitForConfirms();
      });
      return returns === before;
    },
    check: () => line.ask(() => channel.checkExchange(exchange)),
  };
}

/** Loads the client, or throws an error that names it. */
export function busOpener(user: string, given: string | undefined): OpenBus {
  const exchange = given ?? anExchange(process.env[VARIABLE] || 'springCloudBus', VARIABLE, user)!;
  const amqp = requirePeer<typeof Amqp>('amqplib', user);
  return async (line) => {
    const socketOptions = { signal: line.signal, noDelay: true };
    const connection = await line.ask(async () => {
      const opened = await amqp.connect(line.broker.url, socketOptions).catch(reword);
      return opened.on('error', line.end).on('close', line.end);
    });
    letProcessExit(connection);
    const channel = await line.ask(() => connection.createConfirmChannel());
    channel.on('error', line.end);
    await line.ask(() => channel.assertExchange(exchange, 'topic', { durable: true }));
    return {
      ...busOn(line, channel, exchange),
      close: () => line.ask(() => connection.close()).catch(line.end),
    };
  };
}
