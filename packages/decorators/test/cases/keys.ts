import { CacheResult, Hystrix, HystrixCommand } from 'hystrix-ts';
import { body } from '../support/endings.js';
import { advance, outcomeOf, TIMEOUT } from '../support/harness.js';
import { note, ran, see, withoutFallback } from '../support/replay.js';

const TRIPS_AT_THREE = { 'circuitBreaker.requestVolumeThreshold': 3 };

async function trip(service) {
  for (let call = 0; call < 3; call++) await outcomeOf(() => service.load('fail'));
  await advance(600);
  await outcomeOf(() => service.load('fail'));
}

class UserService {
  @HystrixCommand find() {
    return ran('body');
  }
  @HystrixCommand({ groupKey: 'G' }) withGroup() {
    return ran('body');
  }
  @HystrixCommand({ groupKey: 'G', commandKey: 'K', threadPoolKey: 'P' }) withAll() {
    return ran('body');
  }
  @HystrixCommand({ groupKey: ' ', commandKey: ' ', threadPoolKey: ' ' }) blank() {
    return ran('body');
  }
}

class Users {
  @HystrixCommand({ timeout: 700, commandProperties: TRIPS_AT_THREE }) async load(how) {
    return body(how);
  }
  @CacheResult @HystrixCommand byId(id) {
    ran('Users.byId');
    return `user ${id}`;
  }
}

class Orders {
  @HystrixCommand({ timeout: 300 }) async load(how) {
    return body(how);
  }
  @CacheResult @HystrixCommand byId(id) {
    ran('Orders.byId');
    return `order ${id}`;
  }
}

export default {
  async 'keys-default'() {
    for (const method of ['find', 'withGroup', 'withAll', 'blank'])
      await see(() => new UserService()[method]());
  },

  async 'keys-inherited-method'() {
    class AdminService extends UserService {}
    await see(() => new AdminService().find());
    await see(() => new UserService().find());
  },

  // Differs: each class has its own circuit and properties.
  async 'same-method-name-circuit'() {
    await trip(new Users());
    await see(
      () => new Orders().load('ok'),
      "returned 'body'; ran: body; events: load[SUCCESS] group=Orders pool=Orders",
    );
    const [users, orders] = ['Users', 'Orders'].map((name) =>
      Hystrix.commands().find((it) => it.className === name)!,
    );
    note(
      `${users.circuit} ${users.properties[TIMEOUT]}, ${orders.circuit} ${orders.properties[TIMEOUT]}`,
      'OPEN 700, CLOSED 300',
    );
  },

  // Differs: each class has its own entries.
  async 'same-method-name-cache'() {
    await see(() => new Users().byId('1'));
    await see(() => new Orders().byId('1'), "returned 'order 1'; ran: Orders.byId; events: byId[SUCCESS]");
  },

  // Differs: instances share the circuit, but each has its own entries.
  async 'two-instances'() {
    class Region {
      constructor(readonly name: string) {}
      @CacheResult @HystrixCommand byId(id) {
        ran(`${this.name}.byId`);
        return `${this.name}:${id}`;
      }
      @HystrixCommand({ commandProperties: TRIPS_AT_THREE }) async load(how) {
        return body(how);
      }
    }
    const [east, west] = [new Region('east'), new Region('west')];
    withoutFallback('load');
    await see(() => east.byId('1'));
    await see(() => west.byId('1'), "returned 'west:1'; ran: west.byId; events: byId[SUCCESS]");
    await trip(east);
    await see(() => west.load('ok'));
  },
};
