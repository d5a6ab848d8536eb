// One contender in a process of its own. It sends its port, and then what it has used whenever it is asked.
import { CONTENDERS } from './contenders.js';
import type { Setup } from './proxy-process.js';

const [upstream, json] = process.argv.slice(2) as [string, string];
const setup = JSON.parse(json) as Setup;
process.send!(await CONTENDERS[setup.name]!(upstream, setup));
process.on('message', () => process.send!(process.resourceUsage()));
process.on('disconnect', () => process.exit());
