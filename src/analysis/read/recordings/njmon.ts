// njmon's JSON. Its sections are libperfstat's structures, with sizes in pages and counters as rates.
import { UserError } from '../../../base/errors.ts';
import { PAGE, PAGES_PER_LARGE_PAGE, PAGES_PER_MB } from '../../../base/sizes.ts';
import { type Capture, EXACT, INDIRECT, ROUNDED } from '../capture.ts';
import { cleanLine, toNumber } from '../screens/clean.ts';
import { noteLevel } from '../screens/system.ts';
import { parseDay, parseTime } from './dates.ts';
import { JsonMembers, type MemberSink } from './json-members.ts';
import { settingBehind } from './nmon-columns.ts';
import { type Field, scaled } from './recording.ts';

const LINUX = 'proc_meminfo';
const SECTIONS = new Set(
  `identity timestamp server config cpu_util total_logical_cpu kernel uptime memory memory_page paging_spaces vminfo processes ${LINUX}`.split(
    ' ',
  ),
);
const MOST_PAGING_SPACES = 100;

const FROM_MEMORY: [Field, name: string][] = [
  ['memory', 'real_total'],
  ['free', 'real_free'],
  ['pagingSpace', 'pgsp_total'],
  ['pagingFree', 'pgsp_free'],
  ['avm', 'virt_active'],
  ['available', 'real_avail'],
  ['pgin', 'pgins'],
  ['pgout', 'pgouts'],
  ['pi', 'pgspins'],
  ['po', 'pgspouts'],
  ['fr', 'pgsteals'],
  ['sr', 'scans'],
];
const SHARES: [Field, name: string][] = [
  ['process', 'real_process'],
  ['system', 'real_system'],
  ['numperm', 'numperm'],
  ['pinned', 'real_pinned'],
];
const FROM_CPU: [Field, name: string, older: string][] = [
  ['user', 'user_pct', 'user'],
  ['cpuSystem', 'kern_pct', 'sys'],
  ['cpuWait', 'wait_pct', 'wait'],
];
const FROM_PAGE_SIZES: [Field, size: string, name: string, pages: number][] = [
  ['mediumFree', '64KB', 'real_free', 16],
  ['mediumInuse', '64KB', 'real_inuse', 16],
  ['mediumPinned', '64KB', 'real_pinned', 16],
  ['mediumVirtual', '64KB', 'virt_active', 16],
  ['largePool', '16MB', 'real_total', PAGES_PER_LARGE_PAGE],
  ['largeInuse', '16MB', 'real_inuse', PAGES_PER_LARGE_PAGE],
];

type Members = Record<string, unknown>;
const membersOf = (value: unknown): Members => (typeof value === 'object' && value ? (value as Members) : {});

function figure(section: unknown, name: string, factor = 1): number {
  const value = membersOf(section)[name];
  return scaled(typeof value === 'number' ? value : toNumber(String(value)), factor);
}

function word(section: unknown, name: string): string | undefined {
  const value = membersOf(section)[name];
  return typeof value === 'string' && value ? cleanLine(value.slice(0, 200)) : undefined;
}

/** njmon prints C's nan and inf as they are, and early versions leave a comma before a bracket. */
function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return JSON.parse(text.replace(/: ?-?(nan[qs]?|inf(inity)?)\b/gi, ':-1').replace(/,(?=\s{0,80}[}\]])/g, ''));
  }
}

class Snapshots implements MemberSink {
  private readonly capture: Capture;
  private sections: Members = {};
  private host: string | undefined;
  private isDamaged = false;
  lost = 0;

  constructor(capture: Capture) {
    this.capture = capture;
  }

  wants(name: string): boolean {
    return SECTIONS.has(name);
  }

  member(name: string, text: string | undefined): void {
    if (name === LINUX) throw new UserError('this is a Linux njmon recording; aixsim reads only AIX');
    try {
      this.sections[name] = parsed(text ?? '');
    } catch {
      this.isDamaged = true;
      this.capture.couldNotRead(`One or more of njmon's ${name} sections are damaged or too long, and were left out.`);
    }
  }

  end(isWhole: boolean): void {
    const { sections, isDamaged } = this;
    [this.sections, this.isDamaged] = [{}, false];
    this.identity(sections);
    const [date = '', time = ''] = word(sections.timestamp, 'datetime')?.split(/[T ]/) ?? [];
    const [day, second] = [parseDay(date, false), parseTime(time.slice(0, 8))];
    if (figure(sections.memory, 'real_total') > 0 && day + second >= 0) {
      this.snapshot(sections, day, second);
      if (!isWhole) this.capture.couldNotRead('A snapshot was cut off, and only its whole sections were read.');
    } else if (sections.timestamp || sections.memory || isDamaged || !isWhole) this.lost++;
  }

  private identity({ identity, server, config }: Members): void {
    const { capture } = this;
    const [short, full] = [word(identity, 'hostname'), word(identity, 'fullhostname')];
    const host = short && full?.startsWith(`${short}.`) ? full : short;
    if (host && (this.host ?? host) !== host)
      throw new UserError(`it holds recordings of two hosts, ${this.host} and ${host}; give each a file of its own`);
    if (host) [this.host, capture.host] = [host, host];
    noteLevel(capture, `${word(config, 'OSversion') ?? membersOf(server).aix_version}.0.0`);
    capture.note('njmon', 'entitlement', figure(config, 'entitled_proc_capacity'), ROUNDED);
  }

  private snapshot(sections: Members, day: number, second: number): void {
    const { recording } = this.capture;
    const { memory, memory_page: pageSizes, uptime, timestamp } = sections;
    const index = Math.max(1, recording.length);
    const set = (field: Field, value: number): void => recording.set(index, field, value);
    this.capture.saw('njmon');
    set('day', day);
    set('second', second);
    for (const [field, name] of FROM_MEMORY) set(field, figure(memory, name));
    for (const [field, name] of SHARES) set(field, figure(memory, name, 100 / figure(memory, 'real_total')));
    for (const [field, size, name, pages] of FROM_PAGE_SIZES)
      set(field, figure(membersOf(pageSizes)[size], name, pages));
    set('readch', figure(sections.kernel, 'readch', 1 / PAGE));
    for (const [field, name, older] of FROM_CPU)
      set(field, sections.cpu_util ? figure(sections.cpu_util, name) : figure(sections.total_logical_cpu, older));
    set('uptime', figure(uptime, 'days', 86_400) + figure(uptime, 'hours', 3600) + figure(uptime, 'minutes', 60));
    const interval = figure(timestamp, 'snapshot_seconds') || recording.timeAt(index) - recording.timeAt(index - 1);
    if (interval > 0) recording.interval = interval;
    this.sizes(sections);
    this.tunables(sections.vminfo, figure(memory, 'real_total'));
    this.processes(index, sections.processes);
  }

  private sizes({ memory, config, vminfo, paging_spaces: spaces }: Members): void {
    const { capture } = this;
    const [total, real] = [figure(memory, 'real_total'), figure(memory, 'true_size')];
    capture.note('njmon', 'memory', total, INDIRECT);
    capture.note('njmon', 'pagingSpace', figure(memory, 'pgsp_total'), INDIRECT);
    capture.note('njmon', 'client', figure(vminfo, 'numclient'), INDIRECT);
    capture.note('njmon', 'cpus', figure(config, 'lcpus'), INDIRECT);
    if (real >= 0) capture.expanded ||= real > 0;
    if (real > 0) capture.note('njmon', 'trueMemory', real, INDIRECT);
    for (const [name, space] of Object.entries(membersOf(spaces))) {
      const [size, used] = ['mb_size', 'mb_used'].map((key) => figure(space, key, PAGES_PER_MB));
      if (size > 0 && used >= 0 && (capture.pagingSpaces.size < MOST_PAGING_SPACES || capture.pagingSpaces.has(name)))
        capture.pagingSpaces.set(name, {
          size,
          used,
          group: word(space, 'vgname'),
          active: figure(space, 'active') !== 0,
        });
      else capture.couldNotRead('A paging space could not be read, and was left out.');
    }
  }

  /** Its limits on file pages are in pages, and the lruable pages that they are shares of are not given. */
  private tunables(vminfo: unknown, memory: number): void {
    const set = (name: string, value: number, rank: number): void => {
      if (value >= 0) this.capture.setting('njmon', name, BigInt(Math.round(value)), rank);
    };
    for (const name of ['minfree', 'maxfree', 'npswarn', 'npskill']) set(name, figure(vminfo, name), EXACT);
    for (const name of ['minperm', 'maxperm', 'maxclient']) {
      const share = figure(vminfo, name, 100 / memory);
      if (share > 0 && share <= 100) set(`${name}%`, Math.min(100, settingBehind(share)), ROUNDED);
    }
  }

  private processes(index: number, processes: unknown): void {
    for (const one of Object.values(membersOf(processes))) {
      const any = (...names: string[]): number =>
        names.flatMap((name) => [figure(one, name), figure(one, `proc_${name}`)]).find((value) => value >= 0) ??
        Number.NaN;
      const [pid, size, resident] = [any('pid'), any('size', 'virt_mem_data'), any('real_mem_data')];
      const name = word(one, 'name') ?? word(one, 'proc_name');
      if (name && pid + size + resident >= 0)
        this.capture.top.add(index, pid, name.slice(0, 64), size / 4, resident / 4, any('majflt', 'majorfaults'));
      else this.capture.couldNotRead('Processes without a name, an ID or a size were left out.');
    }
  }
}

export async function readNjmon(capture: Capture, chunks: AsyncIterable<string>): Promise<void> {
  const snapshots = new Snapshots(capture);
  const before = capture.understood;
  const members = new JsonMembers(snapshots);
  for await (const chunk of chunks) members.read(chunk);
  members.finish();
  if (snapshots.lost > 0 && capture.understood === before)
    throw new UserError("its JSON has no snapshot with njmon's memory section and a time such as 2026-01-05T10:00:00");
  if (snapshots.lost > 0)
    capture.couldNotRead(
      `Snapshots that were cut off, or lack their time or memory, were left out: ${snapshots.lost}.`,
    );
}
