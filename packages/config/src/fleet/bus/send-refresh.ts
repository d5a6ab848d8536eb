import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { checkOptions } from '@hystrix-ts/core';
import { HystrixConfigException } from '../../config-exception.js';
import { LIMITS } from '../../limits.js';
import { aDuration } from '../../sources/option-checks.js';
import { Broker } from '../broker.js';
import { withLine } from '../line.js';
import { anExchange, busOpener } from './connection.js';
import { expandDestination } from './destination.js';
import { ACK, refreshEvent } from './events.js';

export interface BusTarget {
  readonly url: string;
  readonly exchange?: string | undefined;
  readonly timeout?: number | undefined;
  /** For how many milliseconds to collect acknowledgements. */
  readonly wait?: number | undefined;
}

export interface RefreshReport {
  /** As it was sent. */
  readonly destination: string;
  /** False if nothing at all is bound to the exchange. With `wait`, the sender itself is. */
  readonly wasRouted: boolean;
  /** The service ids that answered within `wait`. */
  readonly acknowledged: readonly string[];
}

const OWNER = 'The bus';
const CHECKS = { exchange: anExchange, timeout: aDuration, wait: aDuration };

/** A URL given by mistake must be neither broadcast nor quoted. */
function checkDestination(destination: string): void {
  const isOdd = destination.trim() === '' || /:\/\/|\p{Cc}/u.test(destination);
  if (!isOdd && destination.length <= LIMITS.keyLength) return;
  throw new HystrixConfigException(
    `A destination looks like orders, orders:3355 or orders:**, with at most ${LIMITS.keyLength} characters.`,
  );
}

/** Sends one refresh event, as Spring's `/actuator/busrefresh` does. */
export async function sendRefresh(
  { url, ...options }: BusTarget,
  destination: string = '**',
): Promise<RefreshReport> {
  const broker = new Broker('RabbitMQ', url);
  const { exchange, timeout, wait } = checkOptions(options, CHECKS, OWNER);
  checkDestination(destination);
  const open = busOpener(OWNER, exchange);
  const refresh = refreshEvent(
    `hystrix:0:${randomBytes(16).toString('hex')}`,
    expandDestination(destination),
  );
  return withLine(broker, timeout, async (line) => {
    const bus = await open(line);
    const acknowledged: string[] = [];
    if (wait !== undefined) {
      await bus.listen(({ type, ackId, originService }) => {
        if (type === ACK && ackId === refresh.id) acknowledged.push(originService);
      });
    }
    const wasRouted = await bus.publish(refresh);
    if (wait !== undefined) await sleep(wait);
    line.signal.throwIfAborted();
    await bus.close();
    return { destination: refresh.destinationService, wasRouted, acknowledged: acknowledged.sort() };
  });
}
