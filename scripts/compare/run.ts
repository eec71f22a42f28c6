// `npm run compare -- COUNT [FIRST_SEED [SUBJECT…]]`: COUNT generated programs of each subject, against ksh93.
// AIXSIM_DIST names another build to try.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { packagePath } from '../../src/node/package-files.ts';
import { removeScratch } from '../testing/scratch.ts';
import { compare, programFor, SUBJECTS } from './compare.ts';

const SHOWN = Number(process.env.SHOWN ?? 5);
const [count = '100', first = '1', ...wanted] = process.argv.slice(3);
const { boot } = await import(pathToFileURL(join(process.env.AIXSIM_DIST ?? packagePath('dist'), 'index.js')).href);

for (const subject of wanted.length ? wanted : SUBJECTS) {
  const programs = Array.from({ length: Number(count) }, (_, index) => programFor(subject, Number(first) + index));
  const { same, refused, different } = await compare(programs, boot);
  removeScratch();
  console.log(`${subject}: ${same} the same, ${refused.length} refused, ${different.length} different`);
  const shortest = different.toSorted((a, b) => a.program.length - b.program.length).slice(0, SHOWN);
  for (const { program, ksh, here } of shortest) {
    const shown = (result) => JSON.stringify(Object.values(result)).slice(0, 300);
    console.log(`  ${program.replaceAll('\n', '⏎')}\n    ksh  ${shown(ksh)}\n    here ${shown(here)}`);
  }
  if (different.length > 0) process.exitCode = 1;
}
