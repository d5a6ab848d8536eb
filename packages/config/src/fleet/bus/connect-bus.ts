import { randomBytes } from 'node:crypto';
import { aFunction, aName, type Check, checkOptions, refuseOption } from '@hystrix-ts/core';
import { refreshConfig } from '../../sources/live-source.js';
import { ignore, tell, warn } from '../../support/listeners.js';
import { Broker } from '../broker.js';
import type { Line } from '../line.js';
import { Link, LINK_CHECKS, type LinkOptions } from '../link.js';
import { anExchange, type BusConnection, busOpener } from './connection.js';
import { isAddressed } from './destination.js';
import { ackFor, type BusEvent, REFRESH } from './events.js';

export interface BusOptions extends LinkOptions {
  /** The first part of the service id. Defaults to `SPRING_APPLICATION_NAME`, then `application`. */
  name?: string | undefined;
  /** Its second part. Defaults to 0. */
  port?: number | string | undefined;
  /** The whole service id, in place of `name:port:random`. Spring's `spring.cloud.bus.id`. */
  id?: string | undefined;
  /** Spring's `spring.cloud.bus.destination`. Defaults to `HYSTRIX_BUS_EXCHANGE`, then `springCloudBus`. */
  exchange?: string | undefined;
  /** Hears of each distinct failure of the connection, once in an outage. By default, it is a process warning. */
  onError?: ((error: Error) => void) | undefined;
}

/** An instance's place on the bus. */
export interface ConfigBus {
  /** The service id, against which destinations are matched. */
  readonly id: string;
  /** Stops listening. The sources stay open. */
  close(): Promise<void>;
}

const aPort: Check<string> = (written, option, owner) =>
  /^\d+$/.test(String(written)) ? String(written) : refuseOption(written, option, owner, 'a whole number');

const OWNER = 'connectBus';
const CHECKS = {
  ...LINK_CHECKS,
  name: aName,
  port: aPort,
  id: aName,
  exchange: anExchange,
  onError: aFunction,
};

/**
 * Refreshes every open source when Spring Cloud Bus says so, and after each gap in the connection. It resolves after
 * the first attempt, even if that failed, and after any failure keeps trying in the background.
 */
export async function connectBus(url: string | URL, options: BusOptions = {}): Promise<ConfigBus> {
  const broker = new Broker('RabbitMQ', url);
  const checked = checkOptions(options, CHECKS, OWNER);
  const { name = process.env.SPRING_APPLICATION_NAME || 'application', port = '0' } = checked;
  const { id = `${name}:${port}:${randomBytes(16).toString('hex')}` } = checked;
  const { onError = (error) => warn(`${error.message} Every source is refreshed when it is back.`) } =
    options;
  const openBus = busOpener(OWNER, checked.exchange);

  async function answer(event: BusEvent, bus: BusConnection): Promise<void> {
    if (event.type !== REFRESH || !isAddressed(id, event.destinationService)) return;
    await refreshConfig();
    await bus.publish(ackFor(event, id));
  }

  async function open(line: Line): Promise<BusConnection> {
    const bus = await openBus(line);
    // Each source reports its own failure, and the link reports the broker's.
    await bus.listen((event) => void answer(event, bus).catch(ignore));
    return bus;
  }

  let isClosed = false;
  const link = new Link(
    broker,
    {
      open,
      check: (bus) => bus.check(),
      catchUp: () => refreshConfig().catch(ignore),
      report: (failure) => isClosed || tell(onError, failure),
    },
    options,
  );
  await link.started;

  async function close(): Promise<void> {
    isClosed = true;
    if (link.isUp) await link.session.close();
    link.close();
  }
  return { id, close };
}
