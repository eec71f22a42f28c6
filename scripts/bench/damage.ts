// What `advise` makes of 10,000 damaged screens.
import { writeFileSync } from 'node:fs';
import { boot } from '../../src/node/api/index.ts';
import { cleanScreens, tally } from '../testing/damage.ts';
import { report } from './timing.ts';

export async function benchDamage(): Promise<void> {
  const { read, refused, wrong } = await tally(await cleanScreens(boot), Number(process.env.CASES ?? 10_000));
  if (process.env.SCORES) writeFileSync(process.env.SCORES, JSON.stringify(wrong));
  console.log(`  ${read} have the clean screen's verdict, and ${refused} are refused or say what was not read`);
  report('another confident verdict', wrong.length, '', 0);
}
