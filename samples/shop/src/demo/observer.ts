import { Hystrix } from 'hystrix-ts';
import type { Backend, Exchange } from '../backend.js';

/** One call, seen from both ends. */
export interface Observation<Answer> {
  answer: Answer;
  events: readonly string[];
  duration: number;
  /** The requests that the backend finished meanwhile. */
  exchanges: Exchange[];
}

/** Makes one call, and gathers what the engine and the backend report of it. */
export async function observe<Answer>(
  backend: Backend,
  call: () => Promise<Answer>,
): Promise<Observation<Answer>> {
  const seen: Omit<Observation<Answer>, 'answer'> = { events: [], duration: 0, exchanges: [] };
  const onExchange = (exchange: Exchange): void => void seen.exchanges.push(exchange);
  backend.on('exchange', onExchange);
  const stopListening = Hystrix.on('command', ({ events, duration }) => {
    seen.events = events;
    seen.duration = duration;
  });
  try {
    const answer = await call();
    return { answer, ...seen };
  } finally {
    stopListening();
    backend.off('exchange', onExchange);
  }
}
