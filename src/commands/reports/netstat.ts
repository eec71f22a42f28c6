// netstat -m. Nothing here asks for a network buffer, so none is denied, and the other figures are unknown.
import { UserError } from '../../base/errors.ts';
import { fill } from '../../base/picture.ts';
import { lines } from '../../base/text.ts';
import type { Context } from '../command.ts';
import { parseCall } from '../flags.ts';

const ROW = '<<<<<<<<<<<<<< >>>>>>>> >>>>>>>>> >>>>>> >>>>>>>>> >>>>>>> >>>>>>> >>>>>>>';
const SIZES = Array.from({ length: 12 }, (_, index) => 64 << index);

export function netstat(context: Context): Promise<void> {
  // Its other reports have nothing to do with memory, so a script goes on, as it does past a command that is not found.
  if (!context.args.some((word) => /^-\w*m/.test(word)))
    throw new UserError('this machine has no network; only -m reports', 127);
  parseCall(context, 'm', 'aAcCdDfgiIMnopPrsuvZ@');
  const cpus = Array.from({ length: context.m.spec.cpus }, (_, cpu) => [
    '',
    `******* CPU ${cpu} *******`,
    fill(ROW, 'By size', 'inuse', 'calls', 'failed', 'delayed', 'free', 'hiwat', 'freed'),
    ...SIZES.map((size) => fill(ROW, size, '-', '-', 0, 0, '-', '-', '-')),
  ]);
  const streams = ['high', 'medium', 'low'].map((priority) => `0 ${priority} priority mblk failures`);
  return context.out(
    lines(['', 'Kernel malloc statistics:', ...cpus.flat(), '', 'Streams mblk statistic failures:', ...streams]),
  );
}
