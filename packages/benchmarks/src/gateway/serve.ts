// One contender in a process of its own. It sends its port, and then what it has used whenever it is asked.
import { CONTENDERS } from './contenders.js';

const [name, upstream, routeCount] = process.argv.slice(2);
process.send!(await CONTENDERS[name!]!(upstream!, Number(routeCount)));
process.on('message', () => process.send!(process.resourceUsage()));
process.on('disconnect', () => process.exit());
