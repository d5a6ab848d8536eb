import { DefaultProperties, Hystrix, HystrixCommand, HystrixProperty } from 'hystrix-ts';
import { expect } from 'vitest';
import { body } from '../support/endings.js';
import { configure, listed, thrownBy, TIMEOUT, warnings } from '../support/harness.js';
import { DEFINITION_ERROR, nextVersion, note, ran, see, withoutFallback } from '../support/replay.js';

const VOLUME = 'circuitBreaker.requestVolumeThreshold';

@DefaultProperties({
  groupKey: 'DG',
  threadPoolKey: 'DP',
  commandProperties: { [TIMEOUT]: 700, [VOLUME]: 7 },
  threadPoolProperties: { coreSize: 3, maxQueueSize: 4 },
})
class Dp {
  @HystrixCommand plain() {
    return ran('body');
  }
  @HystrixCommand({ commandProperties: { [TIMEOUT]: 300 } }) ownCmd() {
    return ran('body');
  }
  @HystrixCommand({ threadPoolKey: 'MP', threadPoolProperties: { coreSize: 6 } }) ownPool() {
    return ran('body');
  }
  @HystrixCommand({ groupKey: 'MG' }) ownGroup() {
    return ran('body');
  }
  @HystrixCommand({ fallbackMethod: 'fb' }) chained() {
    return body('fail');
  }
  @HystrixCommand fb() {
    return ran('fb');
  }
}

function effective(commandKey: string) {
  const { properties, threadPoolProperties: pool } = listed(commandKey);
  return `effective: timeout=${properties[TIMEOUT]} requestVolumeThreshold=${properties[VOLUME]} coreSize=${pool.coreSize} maxQueueSize=${pool.maxQueueSize}`;
}

/** Defines a command with Javanica's list of properties, and calls it. */
function callWith(commandKey: string, pairs: string[][], option = 'commandProperties') {
  class Props {
    @HystrixCommand({ commandKey, [option]: pairs.map(([name, value]) => HystrixProperty({ name, value })) })
    run() {
      return nextVersion();
    }
  }
  return new Props().run();
}

async function seeRefused(name: string, value: string, option?: string) {
  const { error } = await see(() => callWith('refused', [[name, value]], option), DEFINITION_ERROR);
  expect(error.message).toContain(name);
}

const succeeds = (commandKey: string, value: string) =>
  `returned '${value}'; ran: body; events: ${commandKey}[SUCCESS]`;

export default {
  // Differs, as do the next and defaults-inheritance: properties merge name by name.
  async 'defaults-command-properties'() {
    await see(() => new Dp().plain());
    note(effective('plain'));
    await see(() => new Dp().ownCmd());
    note(effective('ownCmd'), 'effective: timeout=300 requestVolumeThreshold=7 coreSize=3 maxQueueSize=4');
  },

  async 'defaults-pool-properties'() {
    await see(() => new Dp().ownPool());
    note(effective('ownPool'), 'effective: timeout=700 requestVolumeThreshold=7 coreSize=6 maxQueueSize=4');
  },

  async 'defaults-keys'() {
    @DefaultProperties({ groupKey: 'DG' })
    class GroupOnly {
      @HystrixCommand a() {
        return ran('body');
      }
      @HystrixCommand({ groupKey: 'MG' }) b() {
        return ran('body');
      }
    }
    await see(() => new Dp().ownGroup());
    await see(() => new GroupOnly().a());
    await see(() => new GroupOnly().b());
  },

  async 'defaults-reach-fallback-command'() {
    await see(() => new Dp().chained());
    note(effective('fb'));
  },

  async 'defaults-inheritance'() {
    class DpChild extends Dp {
      @HystrixCommand added() {
        return ran('body');
      }
    }
    @DefaultProperties({ commandProperties: { [VOLUME]: 9 } })
    class DpOwn extends Dp {}
    await see(() => new DpChild().added());
    note(effective('added'));
    await see(() => new DpOwn().plain(), `${succeeds('plain', 'body')} group=DG pool=DP`);
    note(effective('plain'), 'effective: timeout=700 requestVolumeThreshold=9 coreSize=3 maxQueueSize=4');
  },

  // Differs: a pool admits 1,000 calls unless told otherwise.
  async 'config-precedence'() {
    class Configured {
      @HystrixCommand({ threadPoolKey: 'bare' }) bare() {}
      @HystrixCommand({ threadPoolKey: 'annotated', timeout: 700, threadPoolProperties: { coreSize: 7 } })
      annotated() {}
    }
    const state = (key: string) => {
      new Configured()[key]();
      return `${key}(timeout=${listed(key).properties[TIMEOUT]}, coreSize=${listed(key).threadPoolProperties.coreSize})`;
    };
    const both = () => `${state('bare')} ${state('annotated')}`;
    const set = (key, timeout, coreSize) =>
      Hystrix.configure({
        [`hystrix.command.${key}.${TIMEOUT}`]: timeout,
        [`hystrix.threadpool.${key}.coreSize`]: coreSize,
      });

    note(both(), 'bare(timeout=1000, coreSize=1000) annotated(timeout=700, coreSize=7)');
    set('default', 500, 5);
    note(`default config: ${both()}`);
    set('annotated', 900, 9);
    note(`per-key config: ${both()}`);
    set('annotated', null, null);
    note(`per-key config removed: ${both()}`);
  },

  // Differs: names ignore case, and maximumSize is a real property.
  async 'property-unknown-name'() {
    await seeRefused('no.such.property', '1');
    await see(
      () => callWith('wrongCase', [['execution.isolation.thread.timeoutinMilliseconds', '200']]),
      succeeds('wrongCase', 'v1'),
    );
    expect(listed('wrongCase').properties[TIMEOUT]).toBe(200);
    await seeRefused('execution.timeoutInMilliseconds', '200');
    await seeRefused('coreSize', '2');
    await see(
      () => callWith('maxSize', [['maximumSize', '2000']], 'threadPoolProperties'),
      succeeds('maxSize', 'v2'),
    );
  },

  // Differs: 'yes' is refused, where Javanica reads it as false.
  async 'property-bad-value'() {
    withoutFallback('upperBool');
    await seeRefused(TIMEOUT, 'soon');
    await seeRefused('execution.isolation.strategy', 'semaphore');
    await seeRefused('execution.timeout.enabled', 'yes');
    note(`commands: ${Hystrix.commands().length}`, 'commands: 0');
    await see(() => callWith('upperBool', [['circuitBreaker.forceOpen', 'TRUE']]));
    await see(
      () =>
        callWith('twice', [
          [TIMEOUT, '300'],
          [TIMEOUT, '600'],
        ]),
      succeeds('twice', 'v1'),
    );
    note(`effective timeout=${listed('twice').properties[TIMEOUT]}`);
  },

  async 'property-out-of-range'() {
    await seeRefused(TIMEOUT, '0');
    await seeRefused(TIMEOUT, '-1');
    await see(() =>
      callWith('uneven', [
        ['metrics.rollingStats.timeInMilliseconds', '1000'],
        ['metrics.rollingStats.numBuckets', '7'],
      ]),
    );
    await seeRefused('metrics.healthSnapshot.intervalInMilliseconds', '0');
    await seeRefused('coreSize', '0', 'threadPoolProperties');
  },

  // Differs: names ignore case, and each mistake is an error that changes nothing.
  async 'property-mistakes-in-external-config'() {
    const refusal = (properties) => thrownBy(() => configure('plain', properties)).message;
    const inForce = (name) => listed('plain').properties[name];
    configure('plain', { 'execution.isolation.thread.timeoutinMilliseconds': 200 });
    expect(refusal({ 'execution.timeoutInMilliseconds': 250 })).toContain(TIMEOUT);
    expect(refusal({ 'execution.isolation.strategy': 'semaphore' })).toContain('SEMAPHORE');
    await see(() => callWith('plain', []));
    note(`${inForce(TIMEOUT)} ${inForce('execution.isolation.strategy')}`, '200 THREAD');
    configure('plain', { [TIMEOUT]: 300 });
    note(`after 300: timeout=${inForce(TIMEOUT)}`);
    expect(refusal({ [TIMEOUT]: 'soon' })).toContain('soon');
    note(`timeout=${inForce(TIMEOUT)}`, 'timeout=300');
  },

  async 'shared-pool-conflicting-settings'() {
    class Pools {
      @HystrixCommand({ threadPoolProperties: { coreSize: 2 } }) a() {
        return ran('body');
      }
      @HystrixCommand({ threadPoolProperties: { coreSize: 8 } }) b() {
        return ran('body');
      }
    }
    await see(() => new Pools().a());
    await see(() => new Pools().b());
    note(effective('b'));
    expect(warnings).toEqual([expect.stringContaining('coreSize')]);
  },
};
