import { UserError } from '../../base/errors.ts';
import { percent } from '../../base/numbers.ts';
import { left, lines, right } from '../../base/text.ts';
import { AT_BOOT, ratesBetween, reading } from '../../machine/figures.ts';
import type { Machine } from '../../machine/state.ts';
import type { Command } from '../command.ts';
import { misuse, parseFlags } from '../flags.ts';
import { cpuUse, entitlementWord, parseSampling, sample } from './intervals.ts';

const localDisks = (m: Machine) => m.disks.filter((disk) => disk.name);

function snapshot(m: Machine) {
  const disks = localDisks(m).map((disk) => ({
    name: disk.name,
    busy: disk.busyTime - Math.max(0, disk.busyUntil - m.time),
    transfers: disk.transfers,
    read: disk.pagesRead * 4,
    written: disk.pagesWritten * 4,
  }));
  return { checkpoint: reading(m), disks };
}
type Snapshot = ReturnType<typeof snapshot>;

const cells = (widths: number[], values: (number | string)[]): string =>
  values
    .map((value, index) => ` ${right(typeof value === 'number' ? value.toFixed(1) : value, widths[index] - 1)}`)
    .join('');

function cpuLines(m: Machine, earlier: Snapshot | undefined, later: Snapshot): string[] {
  const cpu = cpuUse(ratesBetween(earlier?.checkpoint ?? AT_BOOT, later.checkpoint, m.spec.cpus), m.spec);
  const shared = m.spec.entitlement ? [cpu.physical, cpu.entitled] : [];
  return [
    '',
    `tty:      tin         tout    avg-cpu: % user % sys % idle % iowait${shared.length ? ' physc % entc' : ''}`,
    cells([13, 13, 19, 6, 7, 9, 6, 7], [0, 0, cpu.user, cpu.system, cpu.idle, cpu.wait, ...shared]),
  ];
}

function diskLines(names: string[], earlier: Snapshot | undefined, later: Snapshot): string[] {
  const elapsed = Math.max(1, later.checkpoint.time - (earlier?.checkpoint.time ?? 0));
  const rows = later.disks.map((disk, index) => {
    const change = (key: 'busy' | 'transfers' | 'read' | 'written'): number =>
      disk[key] - (earlier?.disks[index]?.[key] ?? 0);
    const perSecond = [change('read') + change('written'), change('transfers')].map((count) => (count * 1e6) / elapsed);
    const active = Math.min(100, Math.max(0, percent(change('busy'), elapsed)));
    return (
      left(disk.name, 12) +
      cells([9, 10, 10, 11, 10], [active, ...perSecond, String(change('read')), String(change('written'))])
    );
  });
  const wanted = rows.filter((_, index) => names.length === 0 || names.includes(later.disks[index].name));
  return ['', 'Disks:         % tm_act     Kbps      tps    Kb_read   Kb_wrtn', ...wanted];
}

export const iostat: Command = {
  name: 'iostat',
  folder: '/usr/bin',
  synopsis: ['[-d|-t] [Disk...] [Interval [Count]]'],
  summary: 'report on the disks and the CPUs',
  manual:
    '-d shows only the disks, and -t only the CPUs. lsps -a names the disks that hold paging space; the next three hold /data, /jfs and /cjfs.',
  async run(context) {
    const flags = parseFlags(context, 'dt', 'aAbDfFlmpPqQRsSTVWXz@');
    const names = flags.operands.filter((word) => /^[a-z]/.test(word));
    if (names.length > 0 && flags.has('t') && !flags.has('d')) throw misuse(context, 'The -t flag shows no disks.');
    const unknown = names.find((name) => !localDisks(context.m).some((disk) => disk.name === name));
    if (unknown) throw new UserError(`${unknown}: there is no such disk`);
    const sampling = parseSampling(
      context,
      flags.operands.filter((word) => !names.includes(word)),
    );
    const { spec } = context.m;
    const drives = localDisks(context.m).length;
    await context.out(
      `\nSystem configuration: lcpu=${spec.cpus} drives=${drives}${entitlementWord(spec)} paths=${drives} vdisks=0\n`,
    );
    const report = (earlier: Snapshot | undefined, later: Snapshot): string =>
      lines([
        ...(flags.has('d') && !flags.has('t') ? [] : cpuLines(context.m, earlier, later)),
        ...(flags.has('t') && !flags.has('d') ? [] : diskLines(names, earlier, later)),
      ]);
    await sample(context, sampling, () => snapshot(context.m), report);
  },
};
