// Spring Cloud Bus's events, as its Jackson converter writes them.
import { randomUUID } from 'node:crypto';
import { LIMITS } from '../../limits.js';

export const REFRESH = 'RefreshRemoteApplicationEvent';
export const ACK = 'AckRemoteApplicationEvent';

export interface BusEvent {
  readonly type: string;
  readonly timestamp?: number;
  readonly originService: string;
  readonly destinationService: string;
  readonly id: string;
  readonly ackId?: string;
  readonly ackDestinationService?: string;
  /** The Java class of the event that is acknowledged. */
  readonly event?: string;
}

function newEvent(type: string, originService: string, destinationService: string): BusEvent {
  return { type, timestamp: Date.now(), originService, destinationService, id: randomUUID() };
}

export function refreshEvent(origin: string, destination: string): BusEvent {
  return newEvent(REFRESH, origin, destination);
}

export function ackFor(refresh: BusEvent, origin: string): BusEvent {
  return {
    ...newEvent(ACK, origin, '**'),
    ackId: refresh.id,
    ackDestinationService: refresh.destinationService,
    event: `org.springframework.cloud.bus.event.${REFRESH}`,
  };
}

function text(member: unknown): string {
  if (member == null || typeof member === 'string') return member ?? '';
  throw new TypeError('Not text.');
}

/** Gives `undefined` for whatever else others put on the exchange. */
export function parseEvent(content: Buffer): BusEvent | undefined {
  if (content.length > LIMITS.eventBytes) return undefined;
  try {
    const event = JSON.parse(content.toString()) as Record<string, unknown>;
    return {
      type: text(event.type),
      originService: text(event.originService),
      destinationService: text(event.destinationService),
      id: text(event.id),
      ackId: text(event.ackId),
    };
  } catch {
    return undefined;
  }
}
