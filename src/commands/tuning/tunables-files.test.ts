import { expect, test } from 'vitest';
import { boot } from '../../../scripts/testing/aix.ts';

const seven = () => boot({ level: '7.1', memory: '1G' });

test.each(['', '-a', '-A'])('tunsave %s and tunrestore bring the tunables back', async (flag) => {
  const aix = await seven();
  const all = 'vmo -F -a; ioo -F -a; schedo -F -a';
  await aix.out(
    `vmo -o minfree=2000 -o maxfree=3000; ioo -o maxpgahead=64; schedo -o v_repage_hi=6; tunsave ${flag} -f mine`,
  );
  const tuned = await aix.out(all);
  await aix.out('tundefault');
  expect(await aix.value('maxpgahead', 'ioo')).toBe(8);
  await aix.out('tuncheck -p -f mine; tunrestore -f /etc/tunables/mine');
  expect(await aix.out(all)).toBe(tuned);
  expect((await aix.run('tunsave -f mine')).stderr).toContain('already exists');
});

test('a hand-edited nextboot acts at boot, mistakes included', async () => {
  const aix = await seven();
  const text =
    'vmo:\n minfree = "5000"\n minperm% = "5" # fine\n minperm% = "9"\n maxpin% = "101"\n typo = "1"\n page_steal_method = "0"\nbogus:\n a = "1"\n';
  await aix.out('cat > /etc/tunables/nextboot', text);
  expect((await aix.run('tuncheck -r -f nextboot')).status).toBe(1);
  await aix.out('reboot');
  for (const [name, value] of Object.entries({ minfree: 960, 'minperm%': 5, 'maxpin%': 90, page_steal_method: 1 }))
    expect(await aix.value(name), name).toBe(value);
  const log = await aix.out('cat /etc/tunables/lastboot.log');
  for (const words of [
    '5000 for tunable minfree',
    '101 for tunable maxpin%',
    'parameter typo',
    'stanza bogus',
    'Setting minperm% to 5',
  ])
    expect(log).toContain(words);
  expect(await aix.out('grep minfree /etc/tunables/lastboot')).toContain('minfree = "960"\t# DEFAULT VALUE');
});

test('tunchange edits a file, and tunrestore -r makes it the next boot', async () => {
  const aix = await seven();
  await aix.out('tunchange -f new -t ioo -o maxpgahead=32; tunrestore -r -f new');
  expect(await aix.value('maxpgahead', 'ioo')).toBe(8);
  await aix.out('reboot; tunchange -f nextboot -t ioo -D');
  expect(await aix.value('maxpgahead', 'ioo')).toBe(32);
  await aix.out('reboot');
  expect(await aix.value('maxpgahead', 'ioo')).toBe(8);
});
