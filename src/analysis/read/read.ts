// Reads a user's files, recognising each line by its content.
import { UserError } from '../../base/errors.ts';
import type { Host } from '../../base/host.ts';
import { forEachLine } from '../../base/line-reader.ts';
import { MB } from '../../base/sizes.ts';
import { hostTextStream, naming, peek } from '../../input/text-stream.ts';
import { Capture } from './capture.ts';
import { beginningOf } from './recordings/dates.ts';
import { detached } from './recordings/detached.ts';
import { isOtherSection, NmonReader } from './recordings/nmon.ts';
import { cleanLine } from './screens/clean.ts';
import { screenReader } from './screens/screens.ts';

const LONGEST_LINE = MB;
/** No line that says anything about memory is longer, even with colour codes in it. */
const LONGEST_USEFUL = 4096;
/** A fence or a comment may come first. */
const JSON_START = /^\s*(?:(?:```|#|\/\/).*\r?\n\s*)*(\[\s*)?\{\s*"/;
/** Enough to hold a recording's first time, which nmon may give only after all its configuration. */
const DATED_WITHIN = MB;

type Chunks = AsyncIterable<string> | Iterable<string>;

async function readLines(capture: Capture, chunks: Chunks): Promise<void> {
  const screens = screenReader(capture);
  const nmon = new NmonReader(capture, (line) => screens.read(cleanLine(line)));
  await forEachLine(chunks, LONGEST_LINE, (raw, number) => {
    if (raw.length > LONGEST_USEFUL) {
      if (!isOtherSection(raw))
        capture.couldNotRead(`Line ${number} is longer than ${LONGEST_USEFUL} characters, and was left out.`);
    } else if (raw && !nmon.read(raw)) {
      const line = cleanLine(raw);
      if (!nmon.read(line)) screens.read(detached(line));
    }
  });
  nmon.finish();
  screens.finish();
}

export async function readText(capture: Capture, text: Chunks): Promise<void> {
  const before = capture.understood;
  const { start, chunks } = await peek(text, (seen) => seen.length > 200);
  if (JSON_START.test(start)) await (await import('./recordings/njmon.ts')).readNjmon(capture, chunks);
  else await readLines(capture, chunks);
  if (capture.understood === before) {
    throw new UserError(
      'nothing in it was recognised as nmon, njmon, vmo, ioo, vmstat, svmon, ps v, ipcs, errpt, topas, lsps, swap, lparstat -i, oslevel, ulimit, a tunables file or an error message about memory',
    );
  }
}

/** A name without its domain, in any letter case. */
export const shortName = (host: string): string => host.toLowerCase().replace(/(?<=^[a-z][^.]*)\..*/, '');

/** Whether the first can be the second, with all or part of its domain left out. */
export const isShortFor = (short: string, full: string): boolean =>
  shortName(short) === shortName(full) && `${full.toLowerCase()}.`.startsWith(`${short.toLowerCase()}.`);

interface Source {
  path: string;
  began: number;
  open(): Chunks;
}

/** Recordings change places so as to be in order of time. Other files stay where they were given. */
async function inOrderOfTime(host: Host, paths: string[], progress?: (share: number) => void): Promise<Source[]> {
  const sources: Source[] = [];
  for (const path of paths) {
    const source: Source = { path, began: Number.NaN, open: () => hostTextStream(host, path, progress) };
    sources.push(source);
    if (paths.length === 1) break;
    let hasSize = false;
    const stream = hostTextStream(host, path, () => {
      hasSize = true;
    });
    const isEnough = (seen: string): boolean => seen.length > DATED_WITHIN || beginningOf(seen) >= 0;
    const { start, chunks } = await naming(path, peek(stream, isEnough));
    source.began = beginningOf(start);
    // What has no size is a pipe, which cannot be opened again.
    if (hasSize) await stream.return(undefined);
    else source.open = () => chunks;
  }
  const dated = sources
    .filter(({ began }) => began >= 0)
    .sort((a, b) => b.began - a.began || b.path.localeCompare(a.path));
  return sources.map((source) => (source.began >= 0 ? (dated.pop() ?? source) : source));
}

/** Adds to `capture`, if one is given. */
export async function readCapture(
  host: Host,
  paths: string[],
  progress?: (share: number) => void,
  capture = new Capture(),
): Promise<Capture> {
  let fullest = capture.host;
  for (const { path, open } of await inOrderOfTime(host, paths, progress)) {
    const before = capture.host;
    capture.host = undefined;
    await naming(path, readText(capture, open()));
    const now: string | undefined = capture.host;
    if (now !== undefined && (fullest === undefined || isShortFor(fullest, now))) fullest = now;
    else if (now !== undefined && fullest !== undefined && !isShortFor(now, fullest))
      throw new UserError(`the files are of two machines, ${fullest} and ${now}; give one machine's at a time`);
    capture.host = before ?? now;
  }
  return capture;
}

/** A copy of what was read from files that hold no recording. */
export function copyOfLogs({ recording: _, top: __, ...read }: Capture): Capture {
  return Object.assign(new Capture(), structuredClone(read));
}
