// The bare system: a token kernel and a few daemons, each one heap.
import { KB, PAGE } from '../../base/sizes.ts';
import { prefill } from '../memory/fault.ts';
import { TEXT } from '../memory/frames.ts';
import { createSegment } from '../memory/segments.ts';
import { startProcess } from '../processes/lifecycle.ts';
import { kernelOf } from '../spec.ts';
import type { Machine } from '../state.ts';

export const LOGIN_SHELL = '-ksh';

export const SYSTEM = { role: 'system' } as const;

/** Command, kilobytes of working storage, wake-ups a second, and seconds between batches of them. */
const DAEMONS: readonly [string, number, number, number][] = [
  ['/etc/init', 720, 0, 60],
  ['/usr/lib/errdemon', 640, 0, 60],
  ['/usr/sbin/srcmstr', 600, 0, 60],
  ['/usr/sbin/cron', 480, 0.5, 60],
  ['/usr/sbin/sshd', 1040, 0, 60],
  ['/usr/sbin/rsct/bin/rmcd', 2600, 64, 1],
  [LOGIN_SHELL, 592, 0, 60],
];

export const DAEMON_PAGES = DAEMONS.reduce((pages, [, kilobytes]) => pages + (kilobytes * KB) / PAGE, 0);

export function startBareSystem(m: Machine): void {
  const { pageable, medium = 0, text = 0, pinned: all } = kernelOf(m.spec);
  const large = m.limits.mediumPages ? Math.floor(Math.min(medium, all) / m.scale / 16) : 0;
  const pinned = all - 16 * large * m.scale;
  if (large > 0)
    prefill(
      m,
      createSegment(m, {
        use: 'kernel heap',
        size: large,
        psize: m.medium,
        pinned: true,
        locked: true,
        wlmClass: m.classes[0],
      }),
    );
  if (text >= m.scale) {
    const code = { use: 'code', kind: TEXT, name: 'programs', fileSystem: m.fileSystems[0] } as const;
    prefill(m, createSegment(m, { ...code, size: Math.floor(text / m.scale), wlmClass: m.classes[0] }));
  }
  const system = { kind: 'heap', warm: true, write: 0.1 } as const;
  if (pinned > 0) startProcess(m, { ...system, name: 'swapper', size: pinned * PAGE, pin: true }, SYSTEM).pid = 0;
  if (pageable > 0) startProcess(m, { ...system, name: 'gil', size: pageable * PAGE }, SYSTEM);
  for (const [command, kilobytes, touch, every] of DAEMONS) {
    const name = command.replace(/^.*[/-]/, '');
    const daemon = { ...system, name, command, size: kilobytes * KB, touch, every, cpu: 60, calls: 3 };
    const process = startProcess(m, daemon, SYSTEM);
    if (name === 'init') process.pid = 1;
  }
  startProcess(m, { kind: 'sync', name: 'syncd', command: '/usr/sbin/syncd 60', every: 60 }, SYSTEM);
}
