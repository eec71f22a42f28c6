import { advise, sourceLines } from '../src/analysis/advice/advise.ts';
import { replay } from '../src/analysis/replay/replay.ts';
import { replayLines } from '../src/analysis/replay/replay-text.ts';
import { replayReport } from '../src/analysis/report/reports.ts';
import { parseSizeWithin } from '../src/base/sizes.ts';
import { json, lines } from '../src/base/text.ts';
import { asUsage } from '../src/link/start-options.ts';
import { LEAST_MEMORY, MOST_MEMORY } from '../src/machine/spec.ts';
import { read, reportFile } from './captures.ts';
import { print, showProgress } from './process.ts';
import type { Given } from './subcommand.ts';

export async function runReplay(given: Given): Promise<void> {
  const { memory: size } = given.text;
  const writeReport = await reportFile(given);
  const memory =
    size === undefined ? undefined : asUsage(() => parseSizeWithin(size, '--memory', LEAST_MEMORY, MOST_MEMORY));
  const facts = await read(given);
  const result = replay(facts, {
    memory,
    set: given.all('set'),
    exact: given.has('exact'),
    progress: (share) => showProgress('replaying', share),
  });
  showProgress('', undefined);
  const advice = advise(facts);
  writeReport?.(replayReport(facts, advice, result));
  print(
    given.has('json')
      ? json(result)
      : lines([...sourceLines({ ...advice, assumed: result.assumed }), ...replayLines(result)]),
  );
}
