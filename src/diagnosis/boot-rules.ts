// What a boot will change, and what has changed since the last one.
import { describePages, PAGES_PER_LARGE_PAGE } from '../base/sizes.ts';
import { type Evidence, NO_CHANGE, type Verdict } from './evidence.ts';

export const REBOOT = 'shutdown -Fr';
const MOST_TOLD = 4;

export function bosbootPending({ pending = [] }: Evidence): Verdict | undefined {
  if (pending.length === 0) return undefined;
  const values = pending.map(({ name, now, wanted }) => `${name} is ${now}, and nextboot says ${wanted}`).join('; ');
  const large = pending.find(({ name, now, wanted }) => name === 'lgpg_regions' && wanted > now);
  const aside =
    large && ` The next boot would set ${describePages(large.wanted * PAGES_PER_LARGE_PAGE)} aside for large pages.`;
  const finding = { id: 'bosboot-pending', evidence: `${values}.${aside ?? ''}`, undo: [] } as const;
  const tunables = pending.map(({ name }) => name);
  // No listing shows the boot image, or which of the two values is the intended one.
  if (pending.some(({ inBootImage }) => inBootImage === undefined)) {
    const waiting = pending.some(({ needsBoot }) => needsBoot);
    return {
      ...finding,
      ...NO_CHANGE,
      severity: large || waiting ? 'warning' : 'info',
      advice: `The machine will not come up as it runs now. Check that this is meant before the next reboot.${waiting ? ' If it has been rebooted since the change, bosboot was not run.' : ''}`,
      tunables,
    };
  }
  const stale = pending.some(({ inBootImage }) => !inBootImage);
  return {
    ...finding,
    severity: stale ? 'warning' : 'info',
    advice: stale
      ? 'bosboot has not been run since that change, so no boot will apply it.'
      : 'The next boot will apply it.',
    commands: [...(stale ? ['bosboot -a'] : []), REBOOT],
    undo: [],
    tunables,
  };
}

export function memoryChanged({ memoryChanges = [] }: Evidence): Verdict | undefined {
  if (memoryChanges.length === 0) return undefined;
  const told = memoryChanges
    .slice(-MOST_TOLD)
    .map(({ from, to, when }) => `from ${describePages(from)} to ${describePages(to)} ${when}`);
  const count = memoryChanges.length > MOST_TOLD ? ` ${memoryChanges.length} times, lastly` : '';
  return {
    id: 'memory-changed',
    severity: 'info',
    evidence: `Memory changed${count} ${told.join(', and ')}.`,
    advice: 'Each interval is judged against the memory that it had.',
    ...NO_CHANGE,
  };
}
