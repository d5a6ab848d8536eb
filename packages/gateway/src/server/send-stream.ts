import type { ServerResponse } from 'node:http';
import { type BodySink, UpstreamBody } from '../proxy/upstream-body.js';
import { cutIfUnread } from './unread.js';

const NOTHING = Buffer.alloc(0);

/** Ends a response so that its client cannot take it for a whole one. */
function breakOff(outgoing: ServerResponse): void {
  const { socket } = outgoing;
  // Without chunks, a closed connection may be how a whole body ends.
  if (outgoing.req.httpVersion === '1.0') socket?.resetAndDestroy();
  else socket?.destroySoon();
}

function roomIn(outgoing: ServerResponse): Promise<void> {
  return new Promise((resolve) => {
    const go = (): void => {
      outgoing.off('drain', go).off('close', go);
      resolve();
    };
    outgoing.on('drain', go).on('close', go);
  });
}

async function pour(body: AsyncIterable<Uint8Array>, outgoing: ServerResponse): Promise<void> {
  for await (const chunk of body) {
    if (outgoing.destroyed) return;
    if (!outgoing.write(chunk)) await roomIn(outgoing);
  }
  outgoing.end();
}

export function sendStream(
  body: AsyncIterable<Uint8Array>,
  outgoing: ServerResponse,
  onBreak: (error: unknown) => void,
): void {
  if (outgoing.req.method === 'HEAD') return void outgoing.end();
  const sink: BodySink = {
    write: (chunk) => outgoing.write(chunk),
    end: () => outgoing.end(),
    destroy(error: unknown) {
      onBreak(error);
      breakOff(outgoing);
    },
  };
  cutIfUnread(outgoing);
  // The first event may be long in coming. `flushHeaders` would do, but in Node 20 it garbles bytes over 127.
  outgoing.write(NOTHING);
  if (!(body instanceof UpstreamBody)) return void pour(body, outgoing).catch(sink.destroy);
  outgoing.on('drain', body.resume);
  body.pourInto(sink);
}
