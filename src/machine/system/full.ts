// A real system's kernel, shared libraries and daemons. The sizes are typical of public `svmon` and `ps v` output.

import { baseName } from '../../base/paths.ts';
import { KB, MB, PAGE } from '../../base/sizes.ts';
import { LEVELS } from '../../tunables/levels.ts';
import { numberOf } from '../../tunables/values.ts';
import { framesFor } from '../devices/file-systems.ts';
import type { FileSystem } from '../devices/types.ts';
import { prefill } from '../memory/fault.ts';
import { BACKED } from '../memory/frames.ts';
import { takeBlocks } from '../memory/paging-space.ts';
import { createSegment, type SegmentOptions } from '../memory/segments.ts';
import type { PageSize, Segment } from '../memory/types.ts';
import { startProcess } from '../processes/lifecycle.ts';
import { kernelOf } from '../spec.ts';
import type { Machine } from '../state.ts';
import { tuningOf } from '../tuning.ts';
import { LOGIN_SHELL, SYSTEM } from './bare.ts';

/** The share of the kernel's pinned and pageable storage that has 64 KB pages, where it can. */
const MEDIUM_SHARE = 0.74;
const KERNEL_SEGMENT = 32 * MB;
/** The most that the kernel takes of paging space at boot. */
const EARLY = { most: 9 * MB, share: 0.009 };
const LIBRARY_TEXT = 56 * MB;
/** The configuration, logs and scripts that daemons and cron's jobs read whenever they wake. */
const SYSTEM_FILES = 8 * MB;

export const SESSION = 'sshd: root@pts/0';

/** Command | kilobytes of text | of data | wake-ups a second | seconds between batches of them. */
const DAEMONS = `
/etc/init|32|720|0|60
/usr/ccs/bin/shlap64|16|380|0|60
/usr/lib/errdemon|110|760|0|60
/usr/sbin/srcmstr|100|900|0|60
/usr/sbin/portmap|36|1150|0|60
/usr/sbin/inetd|48|620|0|60
/usr/sbin/syslogd|44|410|0.2|60
/usr/sbin/sshd|720|1180|0|60
sendmail: accepting connections|960|1900|0.1|60
/usr/sbin/snmpd|300|1500|0.1|60
/usr/sbin/hostmibd|60|1050|0|60
/usr/sbin/snmpmibd|64|1100|0|60
/usr/sbin/aixmibd|150|1500|0.1|60
/usr/sbin/xntpd|220|840|1|60
/usr/sbin/biod 6|4|180|0|60
/usr/sbin/rpc.statd -d 0 -t 50|60|2400|0|60
/usr/sbin/rpc.lockd -d 0|4|260|0|60
/usr/sbin/qdaemon|64|440|0|60
/usr/sbin/writesrv|24|340|0|60
/usr/sbin/uprintfd|4|200|0|60
/usr/sbin/getty /dev/console|64|600|0|60
/usr/sbin/clcomd -d|200|3300|0.1|60
/usr/lpp/diagnostics/bin/diagd|28|340|0|60
/usr/bin/topasrec -L -s 300 -R 1 -r 6 -o /var/perf/daily/ -ypersistent=1|620|9800|2|60
/usr/sbin/rsct/bin/rmcd -a IBM.LPCommands -r|900|7400|64|0.25
/usr/sbin/rsct/bin/IBM.ServiceRMd|480|2900|0|60
/usr/sbin/rsct/bin/IBM.DRMd|260|3200|0|60
/usr/sbin/rsct/bin/IBM.HostRMd|900|4300|0.1|60
/usr/sbin/rsct/bin/IBM.MgmtDomainRMd|1300|5200|0.1|60
/usr/sbin/rsct/bin/IBM.ConfigRMd|3400|5600|0|60
${SESSION}|720|1500|0|60
${LOGIN_SHELL}|288|592|0|60`;
/** From 6.1 a system also runs these. */
const LATER_DAEMONS = `
/opt/freeware/cimom/pegasus/bin/cimserver|60|38000|0.1|60
/usr/java/bin/java -Xbootclasspath/a:/pconsole/lwi/runtime|90|62000|1|60`;
const KERNEL_PROCESSES =
  'swapper wait sched lrud vmptacrt psmd vmmd pilegc xmgc netm gil wlmsched j2pg lvmbb kbiod'.split(' ');

function kernelSegment(m: Machine, pages: number, options: Pick<SegmentOptions, 'use' | 'pinned' | 'psize'>): Segment {
  const size = Math.floor(pages / m.scale) >> (options.psize?.shift ?? 0);
  const locked = options.pinned && numberOf(tuningOf(m), 'vmm_klock_mode') !== 1 && m.spec.level.startsWith('7');
  const segment = createSegment(m, { ...options, size: Math.max(1, size), locked, wlmClass: m.classes[0] });
  m.counters.faults += prefill(m, segment);
  return segment;
}

/** Some of the kernel's pageable storage gets its paging space early, as it is made. Returns how many real pages. */
function reserveEarly(m: Machine, pageable: number): number {
  const pages = Math.min(pageable, EARLY.most / PAGE, m.freeBlocks * m.scale * EARLY.share);
  const segment = kernelSegment(m, pages, { use: 'kernel heap' });
  const { flags } = m.small.frames;
  for (const entry of segment.table)
    if (entry > 0 && !(flags[entry - 1] & BACKED) && takeBlocks(m, segment)) flags[entry - 1] |= BACKED;
  return segment.size * m.scale;
}

/** Returns the segments that every process has: the libraries' text, and the kernel's own. */
function loadKernel(m: Machine): Segment[] {
  const { pinned, pageable } = kernelOf(m.spec);
  const modern = LEVELS[m.spec.level].restrictedTunables;
  const preferred = (tunable: string): PageSize =>
    modern && m.limits.mediumPages && numberOf(tuningOf(m), tunable) !== PAGE ? m.medium : m.small;
  const own = Math.min(pinned / 2, KERNEL_SEGMENT / PAGE);
  const kernel = kernelSegment(m, own, { use: 'kernel', pinned: true, psize: preferred('kernel_psize') });
  const early = reserveEarly(m, pageable);
  const psize = preferred('kernel_heap_psize');
  for (const [pages, isPinned] of [
    [pinned - (kernel.size << kernel.psize.shift) * m.scale, true],
    [pageable - early, false],
  ] as const) {
    const medium = psize === m.medium ? Math.floor(pages * MEDIUM_SHARE) & -16 : 0;
    if (medium > 0) kernelSegment(m, medium, { use: 'kernel heap', pinned: isPinned, psize });
    if (pages > medium) kernelSegment(m, pages - medium, { use: 'kernel heap', pinned: isPinned });
  }
  const libraries = kernelSegment(m, LIBRARY_TEXT / PAGE / (modern ? 1 : 2), {
    use: 'library text',
    psize: modern && m.limits.mediumPages ? m.medium : m.small,
  });
  return [libraries, kernel];
}

/** Once a large copy has pushed these out, reading them again is a file repage, which turns 5.3's lrud on programs. */
function loadFiles(m: Machine, fileSystem: FileSystem): Segment {
  const size = framesFor(m, SYSTEM_FILES);
  const files = createSegment(m, { use: 'file', kind: fileSystem.kind, size, fileSystem, wlmClass: m.classes[0] });
  prefill(m, files);
  return files;
}

function startDaemon(m: Machine, row: string): void {
  const [command, ...figures] = row.split('|');
  const [text, data, touch, every] = figures.map(Number);
  const name = baseName(command.split(/:? /)[0]).replace(/^-/, '');
  const sizes = { code: text * KB, private: Math.min(data / 3, 300) * KB, size: (data - Math.min(data / 3, 300)) * KB };
  const process = startProcess(
    m,
    {
      kind: 'heap',
      name,
      program: name,
      bits: 32,
      command,
      ...sizes,
      mixed: true,
      warm: true,
      write: 0.1,
      hot: 0.2,
      touch,
      every,
      cpu: 60,
      calls: 3,
    },
    SYSTEM,
  );
  if (name === 'init') process.pid = 1;
}

export function startFullSystem(m: Machine): void {
  const root = { ...m.fileSystems[0], mountPoint: '/usr', device: '/dev/hd2', disk: m.pagingSpaces[0].disk };
  m.system = { segments: loadKernel(m), files: loadFiles(m, root), root };
  for (const name of KERNEL_PROCESSES) {
    const process = startProcess(m, { kind: 'heap', name, size: 448 * KB, warm: true }, { role: 'kernel' });
    if (name === 'swapper') process.pid = 0;
  }
  const rows = DAEMONS + (LEVELS[m.spec.level].restrictedTunables ? LATER_DAEMONS : '');
  for (const row of rows.trim().split('\n')) startDaemon(m, row);
  startProcess(
    m,
    {
      kind: 'sync',
      name: 'syncd',
      program: 'syncd',
      command: '/usr/sbin/syncd 60',
      every: 60,
      code: 8 * KB,
      mixed: true,
    },
    SYSTEM,
  );
  const jobs = { runs: ['sh', 'sadc', 'ps', 'grep', 'df', 'awk', 'errpt'], size: 256 * KB, life: 3, jobs: 4, every: 3 };
  startProcess(
    m,
    { kind: 'spawner', name: 'cron', program: 'cron', command: '/usr/sbin/cron', code: 64 * KB, mixed: true, ...jobs },
    SYSTEM,
  );
}
