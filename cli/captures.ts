// import, advise and replay.
import { existsSync, realpathSync } from 'node:fs';
import { adviceLines, advise, sourceLines } from '../src/advice/advise.ts';
import { UsageError } from '../src/base/errors.ts';
import { parseSizeWithin } from '../src/base/sizes.ts';
import { json, lines } from '../src/base/text.ts';
import type { Capture } from '../src/captures/capture.ts';
import { readCapture } from '../src/captures/read.ts';
import { LEAST_MEMORY, MOST_MEMORY } from '../src/machine/spec.ts';
import { nodeHost } from '../src/node/host.ts';
import { type OutputKind, outputFile } from '../src/node/output-file.ts';
import { Partition, storable } from '../src/partition/partition.ts';
import { replay } from '../src/predict/replay.ts';
import { replayLines } from '../src/predict/replay-text.ts';
import { twinOf } from '../src/predict/twin.ts';
import { REPORT_START, reportHtml } from '../src/report/html.ts';
import { newInstallation } from '../src/store/installation.ts';
import { describeMachine } from '../src/store/machines.ts';
import { createProfile, profileDocument } from '../src/store/profiles.ts';
import { asUsage } from './options.ts';
import { print, showProgress } from './process.ts';
import type { Given } from './subcommand.ts';

const REPORT: OutputKind = { option: '--html', name: 'a report', start: REPORT_START };

function reportFile({ words, text: { html }, has }: Given): ((text: string) => void) | undefined {
  if (html === undefined) return undefined;
  const isOutput = (path: string): boolean =>
    existsSync(html) && existsSync(path) && realpathSync(path) === realpathSync(html);
  if (words.some(isOutput)) throw new UsageError(`--html ${html} would overwrite a file that is to be read`);
  return outputFile(html, REPORT, has('force'));
}

async function read({ words }: Given): Promise<Capture> {
  const capture = await readCapture(nodeHost, words, (share) => showProgress('reading', share));
  showProgress('', undefined);
  return capture;
}

export async function runImport(given: Given): Promise<void> {
  const { profile } = given.text;
  if (profile === undefined) throw new UsageError('import needs --profile NAME');
  profileDocument(profile);
  const capture = await read(given);
  const assumed: string[] = [];
  const spec = twinOf(capture, assumed);
  // Booted first, so that a twin that cannot boot is not stored.
  const { installation } = await Partition.boot(nodeHost, newInstallation(spec), 1);
  await createProfile(nodeHost, profile, storable(installation), given.has('force'));
  print(
    lines([
      ...sourceLines({ ...advise(capture), assumed }),
      '',
      `Created ${profile}: ${describeMachine(spec)}.`,
      `Start it with: aixsim --profile ${profile}`,
    ]),
  );
}

export async function runAdvise(given: Given): Promise<void> {
  const writeReport = reportFile(given);
  const capture = await read(given);
  const advice = advise(capture);
  writeReport?.(reportHtml(nodeHost, capture, advice));
  print(given.has('json') ? json(advice) : lines(adviceLines(advice)));
}

export async function runReplay(given: Given): Promise<void> {
  const { memory: size } = given.text;
  const writeReport = reportFile(given);
  const memory =
    size === undefined ? undefined : asUsage(() => parseSizeWithin(size, '--memory', LEAST_MEMORY, MOST_MEMORY));
  const capture = await read(given);
  const result = replay(capture, {
    memory,
    set: given.all('set'),
    exact: given.has('exact'),
    progress: (share) => showProgress('replaying', share),
  });
  showProgress('', undefined);
  const advice = advise(capture);
  writeReport?.(reportHtml(nodeHost, capture, advice, result));
  print(
    given.has('json')
      ? json(result)
      : lines([...sourceLines({ ...advice, assumed: result.assumed }), ...replayLines(result)]),
  );
}
