// Paging that stopped before its recording ended may have been put right already.
import type { Evidence, Verdict } from './evidence.ts';
import { pagingWords } from './paging-rules.ts';
import { describeSeconds } from './process-rules.ts';
import { PAGING } from './thresholds.ts';

const CHECK_FIRST =
  'A recording shows the tunables only at its start, so check them first: this may have been done since.';

export function ifStopped(e: Evidence, verdict: Verdict): Verdict {
  const stopped = e.activity?.stopped;
  if (!stopped) return verdict;
  const isTuning = verdict.commands.some((command) => /^(vmo|ioo) /.test(command));
  const advice = isTuning ? `${verdict.advice} ${CHECK_FIRST}` : verdict.advice;
  if (!verdict.evidence.includes(pagingWords(e))) return { ...verdict, advice };
  const stop = `Page-outs stopped ${stopped.when}, and stayed away for the last ${describeSeconds(stopped.seconds)} of the recording.`;
  const back =
    stopped.pi >= 4 * PAGING ? ` At its end ${Math.round(stopped.pi)} pages a second were still coming back in.` : '';
  return {
    ...verdict,
    hasStopped: true,
    evidence: `${verdict.evidence} ${stop}${back}`,
    advice: e.memoryChanges?.length
      ? advice
      : `${advice} If nothing was changed, it can page again under the same work.`,
  };
}
