// Reads a user's files, recognising each line by its content.
import { UserError } from '../base/errors.ts';
import type { Host } from '../base/host.ts';
import { forEachLine } from '../base/line-reader.ts';
import { MB } from '../base/sizes.ts';
import { hostTextStream, naming } from '../input/text-stream.ts';
import { Capture } from './capture.ts';
import { cleanLine } from './readers/clean.ts';
import { NmonReader } from './readers/nmon.ts';
import { levelRecogniser, lparstatRecogniser, lspsRecogniser, svmonRecogniser } from './readers/system.ts';
import { tunablesRecogniser } from './readers/tunables.ts';
import { rowsRecogniser, totalsRecogniser } from './readers/vmstat.ts';

const LONGEST_LINE = MB;
/** No line that says anything about memory is longer, even with colour codes in it. */
const LONGEST_USEFUL = 4096;

const RECOGNISERS = [
  rowsRecogniser,
  totalsRecogniser,
  tunablesRecogniser,
  svmonRecogniser,
  lspsRecogniser,
  lparstatRecogniser,
  levelRecogniser,
];

export async function readText(capture: Capture, chunks: AsyncIterable<string> | Iterable<string>): Promise<void> {
  const before = capture.understood;
  const recognisers = RECOGNISERS.map((create) => create(capture));
  const recognise = (line: string): void => {
    const words = line.split(' ');
    if (line) recognisers.some((recogniser) => recogniser(line, words));
  };
  const nmon = new NmonReader(capture, (line) => recognise(cleanLine(line)));
  await forEachLine(chunks, LONGEST_LINE, (raw) => {
    if (raw.length > LONGEST_USEFUL || nmon.read(raw)) return;
    const line = cleanLine(raw);
    if (!nmon.read(line)) recognise(line);
  });
  if (capture.understood === before) {
    throw new UserError(
      'nothing in it was recognised as nmon, vmo, ioo, vmstat, svmon -G, lsps, lparstat -i, oslevel or a tunables file',
    );
  }
}

export async function readCapture(host: Host, paths: string[], progress?: (share: number) => void): Promise<Capture> {
  const capture = new Capture();
  for (const path of paths) await naming(path, readText(capture, hostTextStream(host, path, progress)));
  return capture;
}
