// lssrad. Each SRAD is shown as a node (REF1) of its own.
import { UserError } from '../../base/errors.ts';
import { fill } from '../../base/picture.ts';
import { PAGES_PER_MB, parseCount } from '../../base/sizes.ts';
import { lines, right } from '../../base/text.ts';
import { sradFigures } from '../../machine/figures.ts';
import type { Context } from '../command.ts';
import { misuse, parseCall } from '../flags.ts';

export const cpuRange = ({ firstCpu, cpus }: { firstCpu: number; cpus: number }): string =>
  cpus > 1 ? `${firstCpu}-${firstCpu + cpus - 1}` : cpus === 1 ? String(firstCpu) : '';

export function lssrad(context: Context): Promise<void> {
  const flags = parseCall(context, 'avrs:', 'S');
  const srads = sradFigures(context.m);
  const asked = flags.value('s');
  if (['a', 'r', 's'].filter(flags.has).length !== 1) throw misuse(context, 'Give one of -a, -r and -s.');
  const row = (srad: number): string =>
    flags.has('v')
      ? fill(
          '>>>>>>>>>>> >>>>>>>>>>      <',
          srad,
          (srads[srad].frames / PAGES_PER_MB).toFixed(2),
          cpuRange(srads[srad]),
        )
      : right(srad, 11);
  const heading = flags.has('v') ? 'REF1   SRAD        MEM      CPU' : 'REF1   SRAD';
  if (asked === undefined) {
    const node = (srad: number): string[] => (flags.has('r') && !flags.has('v') ? [`${srad}`] : [`${srad}`, row(srad)]);
    return context.out(
      lines([flags.has('r') && !flags.has('v') ? 'REF1' : heading, ...[...srads.keys()].flatMap(node)]),
    );
  }
  const srad = parseCount(asked, '-s', 0, 2 ** 31);
  if (srad >= srads.length) throw new UserError(`SRAD ${srad}: No such SRAD`);
  return context.out(lines(flags.has('v') ? [heading, String(srad), row(srad)] : [`SRAD ${srad}`]));
}
