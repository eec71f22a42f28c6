// `learn` and `drill` in a shell. Their code is loaded only when one is used.
import { type Command, onDemand } from '../commands/command.ts';
import type { Builtin } from '../shell/environment.ts';
import { builtIn } from '../store/built-in.ts';
import { drillWith } from './drill-command.ts';

const course = () => import('./learn.ts');

export const learnCommand: Builtin = {
  name: 'learn',
  synopsis: ['[--json] | [example] Name | next | again | leave'],
  summary: 'take the course: examples to do, and drills',
  manual:
    'Alone, it shows the course and what you have done. A name starts that example or drill, and next the next one that is not done. Each has a machine of its own, while yours waits.\nagain starts the present one afresh. leave, or exit, brings your own machine back.',
  complete: (_, { host }) => [
    ...['next', 'again', 'leave'],
    ...builtIn(host, 'examples').keys(),
    ...builtIn(host, 'drills').keys(),
  ],
  run: onDemand(course, 'learn'),
};

export const drillCommand = (underWay: Command): Builtin => drillWith(underWay, onDemand(course, 'drill'));
