// One workload through FreeBSD's page daemon and through FAT CHANCE, with the ten counters of each scan.
import { round } from '../base/numbers.ts';
import { below, fraction, seeded } from '../base/random.ts';
import { formatSize, GB, MB, PAGE, parseChoice, parseCount, parseNumber, parseSizeWithin } from '../base/sizes.ts';
import { lines } from '../base/text.ts';
import { breathe, charted, type Experiment, type LabHost } from './experiment.ts';
import { CHANGES, type DaemonOptions, newScan, PageDaemon, type Scan } from './page-daemon.ts';

/** Microseconds, assumed, for a fault that needs no I/O. */
const SOFT_FAULT_COST = 2;
const JOB_SECONDS = 20;

interface Load {
  frames: number;
  pages: number;
  seconds: number;
  seed: number;
}

/** A server whose busy pages drift through its data, beside short jobs that fill some memory and exit. */
function runSecond(daemon: PageDaemon, { pages }: Load, second: number, random: { seed: number }): void {
  const job = Math.floor(pages / 10);
  const data = pages - job;
  const drift = Math.floor((second * data) / 1500);
  for (let access = 0; access < pages / 20; access++) {
    const page = fraction(random) < 0.95 ? (drift + below(random, data / 4)) % data : below(random, data);
    daemon.access(page, page % 3 === 0);
  }
  const step = second % JOB_SECONDS;
  const part = (steps: number): number => data + Math.floor((steps * job) / JOB_SECONDS);
  for (let page = part(step); page < part(step + 1); page++) daemon.access(page, true);
  if (step === JOB_SECONDS - 1) for (let page = data; page < pages; page++) daemon.invalidate(page);
}

async function runDaemon(name: string, load: Load, options: DaemonOptions, host: LabHost, log?: string[]) {
  const totals = newScan();
  let [scans, second] = [0, 0];
  const onScan = (scan: Scan): void => {
    scans++;
    for (const counter of Object.keys(scan) as (keyof Scan)[]) totals[counter] += scan[counter];
    log?.push([name, second, ...Object.values(scan)].join(','));
  };
  const daemon = new PageDaemon(load.frames, load.pages, { ...options, onScan });
  const random = seeded(load.seed);
  for (; second < load.seconds; second++) {
    runSecond(daemon, load, second, random);
    if ((second + 1) % daemon.period === 0) daemon.periodicScan();
    if (second % 16 === 0) await breathe(host, name, second / load.seconds);
  }
  const { faults, reactivations, emulationFaults } = daemon;
  const [active, inactive] = [totals.active, totals.inactive].map((total) => round(total / Math.max(1, scans), 1));
  const emulationMs = round((emulationFaults * SOFT_FAULT_COST) / 1000);
  return { ...totals, active, inactive, faults, scans, reactivations, emulationFaults, emulationMs };
}

export const pageout: Experiment = {
  values: ['memory', 'seconds', 'load', 'changes', 'log'],
  switches: ['emulate-referenced', 'force'],
  async run(options, host) {
    const memory = options.get('memory', (text, what) => parseSizeWithin(text, what, MB, 8 * GB), '128M');
    const seconds = options.get('seconds', (text, what) => parseCount(text, what, 1, 86_400), '1200');
    const share = options.get('load', (text, what) => parseNumber(text.replace(/%$/, ''), what, 10, 400), '110%');
    const parseChanges = (list: string, what: string) =>
      list === 'none' ? [] : list.split(',').map((word) => parseChoice(word, what, CHANGES));
    const changes = options.get('changes', parseChanges, CHANGES.join(','));
    const emulateReferenced = options.has('emulate-referenced');
    const frames = Math.floor(memory / PAGE);
    const load = { frames, pages: Math.floor((frames * share) / 100), seconds, seed: options.seed };
    const writeLog = options.has('log') ? host.log(options.get('log', String), options.has('force')) : undefined;
    const log = writeLog ? [['daemon', 'second', ...Object.keys(newScan())].join(',')] : undefined;
    const freebsd = await runDaemon('freebsd', load, { changes: [], emulateReferenced }, host, log);
    const changed = await runDaemon('fat-chance', load, { changes, emulateReferenced }, host, log);
    if (log) await writeLog?.(lines(log));

    const shown = (Object.keys(freebsd) as (keyof typeof freebsd)[]).filter(
      (name) => emulateReferenced || !name.startsWith('emulation'),
    );
    const ratios = shown.map((name) => (freebsd[name] > 0 ? changed[name] / freebsd[name] : 0));
    const rows = shown.map((name, index) => [
      name,
      freebsd[name],
      changed[name],
      ratios[index] ? ratios[index].toFixed(2) : '-',
    ]);
    const verdict = (name: 'totalScanned' | 'deactivated'): string =>
      changed[name] > freebsd[name] ? 'holds' : 'does not hold';
    return {
      json: { freebsd, 'fat-chance': changed },
      lines: [
        `${formatSize(memory)} of memory, ${share}% in demand, for ${seconds} s; changes: ${changes.join(', ') || 'none'}`,
        '',
        ...charted([['', 'freebsd', 'fat-chance', 'ratio'], ...rows], ratios),
        '',
        `The published claims: more scanning ${verdict('totalScanned')}; more movement ${verdict('deactivated')}.`,
      ],
    };
  },
};
