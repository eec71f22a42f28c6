// `npm run bench`, or `npm run bench -- engine start` for some parts. docs/performance.md gives the method.

import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { benchBlind } from './blind.ts';
import { benchDamage } from './damage.ts';
import { benchDays } from './days.ts';
import { benchDiagnosis, benchTune } from './diagnosis.ts';
import { benchDrillTimes } from './drill-times.ts';
import { benchEngine, benchGrowth, benchPartitions } from './engine.ts';
import { benchFleet, benchWhatIfs } from './fleet.ts';
import { benchRecordings, benchTraces } from './inputs.ts';
import { benchPage } from './page.ts';
import { benchSandbox, benchStart, benchTerminal } from './programs.ts';
import { benchScale } from './scale.ts';
import { benchSearch } from './tune.ts';

const PARTS: Record<string, (folder: string) => unknown> = {
  engine: benchEngine,
  partitions: benchPartitions,
  growth: benchGrowth,
  start: benchStart,
  sandbox: benchSandbox,
  terminal: benchTerminal,
  page: benchPage,
  scale: benchScale,
  traces: benchTraces,
  recordings: benchRecordings,
  fleet: benchFleet,
  whatifs: benchWhatIfs,
  days: benchDays,
  tune: benchTune,
  search: benchSearch,
  diagnosis: benchDiagnosis,
  damage: benchDamage,
  blind: benchBlind,
  drills: benchDrillTimes,
};

const wanted = process.argv.slice(3);
const folder = mkdtempSync(join(tmpdir(), 'aixsim-bench-'));
process.env.AIXSIM_HOME = folder;
try {
  for (const [name, part] of Object.entries(PARTS)) {
    if (wanted.length > 0 && !wanted.includes(name)) continue;
    console.log(name);
    await part(folder);
  }
} finally {
  rmSync(folder, { recursive: true });
}
