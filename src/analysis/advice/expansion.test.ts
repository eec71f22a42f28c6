import { expect, test } from 'vitest';
import { boot } from '../../../scripts/testing/aix.ts';
import { outputJson } from '../../../scripts/testing/cli.ts';
import { scratchFile } from '../../../scripts/testing/scratch.ts';

const first = async (text) => (await outputJson(['advise', scratchFile('capture', text)])).findings[0];

test('a deficit is found on each screen that shows it', async () => {
  const aix = await boot({ level: '7.1', memory: '512M', expansion: 2, pagingSpace: '1G' });
  await aix.out('sim start heap size=750M touch=500 compress=1.3; sleep 20');
  for (const screen of ['lparstat -c 1 2', 'vmstat -c 1 2', 'svmon -G -O summary=ame'])
    expect((await first(await aix.out(screen))).id).toBe('expansion-deficit');
});

test('an expanded machine is certainly healthy only once its deficit is seen', async () => {
  const aix = await boot({ level: '7.1', memory: '512M', expansion: 2 });
  const screens = await aix.out('lparstat -i; vmstat -v; vmstat 1 3');
  expect(await first(screens)).toMatchObject({ id: 'healthy', certain: false });
  expect(await first(screens + (await aix.out('lparstat -c 1 1')))).toMatchObject({ id: 'healthy', certain: true });
});
