// Which AIX it is.
import { PAGING } from '../../diagnosis/thresholds.ts';
import { findTunable } from '../../tunables/catalogue.ts';
import { LEVEL_NAMES, type LevelName } from '../../tunables/levels.ts';
import type { Capture } from '../read/capture.ts';
import { assume, type Fact, seen } from './fact.ts';
import type { Figures } from './figures.ts';

/** With the defaults of 6.1 and later, a machine whose programs fit does not page. */
function pagesBesideCache({ vmstat }: Capture, figures: Figures): boolean {
  const [avm, memory] = [figures.avm?.value, figures.memory?.value];
  return (
    !!vmstat && !!avm && !!memory && vmstat.po >= PAGING && avm < 0.9 * memory && (vmstat.free ?? 0) < 0.03 * memory
  );
}

/** The level that lists most of the tunables seen and, among equals, whose defaults they are nearest. */
function guessLevel(capture: Capture, figures: Figures): LevelName {
  const names = [...capture.tunables.keys()];
  const score = (level: LevelName): number => {
    const listed = names.filter((name) => (findTunable(level, name)?.visibility ?? 'hidden') !== 'hidden');
    const atDefault = listed.filter(
      (name) => String(capture.tunables.get(name)?.value) === findTunable(level, name)?.default,
    );
    return 1000 * listed.length + atDefault.length;
  };
  const lacksModernLine =
    capture.recognised.has('vmstat -v') &&
    capture.counters.size > 0 &&
    !capture.modern &&
    capture.tunables.get('minperm%')?.value !== 3n;
  const older: LevelName[] =
    lacksModernLine || (names.length === 0 && pagesBesideCache(capture, figures))
      ? ['5.3']
      : ['7.1', '6.1', '5.3', ...LEVEL_NAMES];
  const preferred: LevelName[] = capture.modern ? ['7.1', '6.1'] : older;
  return preferred.reduce((best, level) => (score(level) > score(best) ? level : best));
}

export function levelOf(capture: Capture, figures: Figures): Fact<LevelName> {
  if (capture.level) return seen(capture.level, 'oslevel');
  const level = guessLevel(capture, figures);
  return assume(level, `AIX ${level}, since no level is given (oslevel -s would say)`);
}
