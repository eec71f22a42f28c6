import { describeMilliseconds } from '../base/durations.ts';
import { progressBar } from '../base/text.ts';
import { MAX_SPEED, PAUSED } from '../partition/clock.ts';
import type { Console } from './console.ts';
import { tenths } from './dashboard/lrud.ts';
import { paint } from './paint.ts';

export function statusLine({ picture, progress }: Console, columns: number): string {
  const fit = (text: string): string => paint('inverse', ` ${text} `.slice(0, columns - 1));
  if (progress)
    return fit(
      `${progress.label} [${progressBar(progress.share, 30)}] ${Math.floor(progress.share * 100)}%  Ctrl-C stops`,
    );
  if (!picture) return fit('connecting');
  const { profile = 'temporary', level, memory, speed, slowest } = picture;
  const { pi = 0, po = 0 } = picture.latest ?? {};
  const fields = [
    profile.slice(0, columns < 100 ? 10 : 30),
    `AIX ${level}`,
    `fre ${memory.free}`,
    `numperm ${tenths(memory.numperm)}`,
    `pi ${Math.round(pi)} po ${Math.round(po)}`,
    ...(slowest
      ? [`${slowest.name.slice(0, columns < 100 ? 7 : 20)} ${describeMilliseconds(slowest.milliseconds)}`]
      : []),
    speed === PAUSED ? 'paused' : speed === MAX_SPEED ? 'max' : `${speed}x`,
  ];
  const roomy = fields.join(' | ');
  // The profile's name and the level change least, so they give way first.
  const shorter = [0, 1, 2].map((dropped) => fields.slice(dropped).join('|'));
  return fit([roomy, ...shorter].find(({ length }) => length + 3 <= columns) ?? shorter[2]);
}
