// Reads a user's files, recognising each line by its content.
import { UserError } from '../../base/errors.ts';
import type { Host } from '../../base/host.ts';
import { forEachLine } from '../../base/line-reader.ts';
import { MB } from '../../base/sizes.ts';
import { hostTextStream, naming } from '../../input/text-stream.ts';
import { Capture } from './capture.ts';
import { NmonReader } from './recordings/nmon.ts';
import { cleanLine } from './screens/clean.ts';
import { screenReader } from './screens/screens.ts';

const LONGEST_LINE = MB;
/** No line that says anything about memory is longer, even with colour codes in it. */
const LONGEST_USEFUL = 4096;

export async function readText(capture: Capture, chunks: AsyncIterable<string> | Iterable<string>): Promise<void> {
  const before = capture.understood;
  const screens = screenReader(capture);
  const nmon = new NmonReader(capture, (line) => screens.read(cleanLine(line)));
  await forEachLine(chunks, LONGEST_LINE, (raw) => {
    if (!raw || raw.length > LONGEST_USEFUL || nmon.read(raw)) return;
    const line = cleanLine(raw);
    if (!nmon.read(line)) screens.read(line);
  });
  nmon.finish();
  screens.finish();
  if (capture.understood === before) {
    throw new UserError(
      'nothing in it was recognised as nmon, vmo, ioo, vmstat, svmon, ps v, ipcs, errpt, topas, lsps, lparstat -i, oslevel or a tunables file',
    );
  }
}

/** A host is the same with or without its domain, in any letter case. */
export const hostKey = (host: string): string => host.toLowerCase().replace(/(?<=^[a-z][^.]*)\..*/, '');

export async function readCapture(host: Host, paths: string[], progress?: (share: number) => void): Promise<Capture> {
  const capture = new Capture();
  for (const path of paths) {
    const before = capture.host;
    capture.host = undefined;
    await naming(path, readText(capture, hostTextStream(host, path, progress)));
    const now: string | undefined = capture.host;
    if (before !== undefined && now !== undefined && hostKey(now) !== hostKey(before))
      throw new UserError(`the files are of two machines, ${before} and ${now}; give one machine's at a time`);
    capture.host = before ?? now;
  }
  return capture;
}
