import { EventEmitter } from 'node:events';
import { hystrixStream } from 'hystrix-ts/stream';
import { onTestFinished } from 'vitest';

export function framesIn(text) {
  const events = text.split('\n\n').slice(0, -1);
  return events
    .filter((event) => event !== 'ping: ')
    .map((event) => JSON.parse(/^data: (.*)$/.exec(event)[1]));
}

/** A response that keeps what is written to it, for tests on fake time. */
export class FakeClient extends EventEmitter {
  chunks = [];
  hasRoom = true;

  writeHead(status) {
    this.status = status;
  }

  write(chunk) {
    this.chunks.push(chunk);
    return this.hasRoom;
  }

  end() {
    this.emit('close');
  }

  destroy() {
    this.destroyed = true;
    this.emit('close');
  }

  /** What has come since the last time. */
  takeText() {
    return this.chunks.splice(0).join('');
  }

  takeFrames() {
    return framesIn(this.takeText());
  }
}

export function connect(handler = hystrixStream(), url = '/', client = new FakeClient()) {
  handler({ method: 'GET', url }, client);
  onTestFinished(() => client.end());
  return client;
}

/** The frames of one type that a client gets on connecting. */
export function framesNow(type = 'HystrixCommand') {
  const client = connect();
  client.end();
  return client.takeFrames().filter((frame) => frame.type === type);
}
