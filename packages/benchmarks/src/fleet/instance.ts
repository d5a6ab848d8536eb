// Tells its parent the time of each change to a circuit.
import { defineCommand, Hystrix } from 'hystrix-ts';
import { connectRedis } from 'hystrix-ts/config';

await connectRedis(process.env.HYSTRIX_REDIS_URL!);
defineCommand(() => 'user', { commandKey: 'getUser' })();
Hystrix.on('circuit', () => process.send!(Date.now()));
process.channel!.ref();
process.send!('ready');
