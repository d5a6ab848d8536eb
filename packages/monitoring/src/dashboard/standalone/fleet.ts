import type { Sample } from '../board.js';
import type { InstanceStatus } from '../report.js';
import { Timeline } from '../timeline.js';
import { CircuitWatch } from './circuit-watch.js';
import { Instance } from './instance.js';
import type { StreamAddress } from './stream-address.js';

/** The instances that were named on the command line. */
export class Fleet {
  private readonly timeline = new Timeline();
  private readonly instances: readonly Instance[];
  private readonly circuits: CircuitWatch;

  constructor(addresses: readonly StreamAddress[], onChange: (status: InstanceStatus) => void) {
    this.circuits = new CircuitWatch(addresses.map(({ name }) => name));
    const changed = (status: InstanceStatus, before: InstanceStatus): void => {
      const { name: subject, state, since: time, problem: note } = status;
      if (state === 'down' || (state === 'up' && before.state === 'down'))
        this.timeline.add({ time, subject, state, note });
      onChange(status);
    };
    this.instances = addresses.map((address) => new Instance(address, changed));
  }

  start(): void {
    for (const instance of this.instances) instance.start();
  }

  stop(): void {
    for (const instance of this.instances) instance.stop();
  }

  sample(): Sample {
    const readings = this.instances.map((instance) => instance.readings());
    for (const change of this.circuits.changes(readings, Date.now())) this.timeline.add(change);
    const instances = this.instances.map((instance) => instance.status());
    return { instances, readings, timeline: this.timeline.changes };
  }
}
