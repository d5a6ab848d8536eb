import { randomUUID } from 'node:crypto';
import { connect } from 'amqplib';
import { createClient } from 'redis';
import { onTestFinished, vi } from 'vitest';

export const redisUrl = (port) => `redis://127.0.0.1:${port}`;
export const busUrl = (port) => `amqp://guest:guest@127.0.0.1:${port}`;

export const eventually = (check) => vi.waitFor(check, { timeout: 20_000, interval: 5 });

/** A prefix of this test's own, and direct access to its hash. */
export async function ownHash(port) {
  const prefix = `hystrix-test-${randomUUID()}`;
  const name = `${prefix}:overrides`;
  const client = await createClient({ url: redisUrl(port) }).connect();
  onTestFinished(async () => {
    await client.del(name);
    client.destroy();
  });
  return {
    prefix,
    name,
    client,
    read: async () => ({ ...(await client.hGetAll(name)) }),
    /** Writes as a program in another language would, from the documented format. */
    write: (fields) => client.multi().hSet(name, fields).publish(name, 'changed').exec(),
  };
}

/** An exchange of this test's own, declared as Spring does, and all that passes through it. */
export async function ownExchange(port) {
  const name = `hystrix-test-${randomUUID()}`;
  const connection = await connect(busUrl(port), { noDelay: true });
  const channel = await connection.createChannel();
  onTestFinished(async () => {
    await channel.deleteExchange(name);
    await connection.close();
  });
  await channel.assertExchange(name, 'topic', { durable: true, autoDelete: false });
  const { queue } = await channel.assertQueue('', { exclusive: true });
  await channel.bindQueue(queue, name, '#');
  const messages: any[] = [];
  await channel.consume(queue, (message) => messages.push(message), { noAck: true });
  return {
    name,
    channel,
    messages,
    acks: () =>
      messages
        .map(({ content }) => content.toString())
        .filter((text) => text.includes('"ackId"'))
        .map((text) => JSON.parse(text)),
    publish(body) {
      const content = Buffer.isBuffer(body) ? body : Buffer.from(JSON.stringify(body));
      channel.publish(name, name, content, { contentType: 'application/json' });
    },
  };
}
