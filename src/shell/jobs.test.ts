import { expect, test } from 'vitest';
import { tiny } from '../../scripts/testing/aix.ts';

test('pipes stream: each row arrives in its own second', async () => {
  const aix = await tiny();
  const seconds = await aix.out(
    "vmstat 1 | awk 'NR > 6 { print $4 }' | sed s/x/y/ | grep . | head -3 | while read row; do date +%s; done",
  );
  const [first, second, third] = seconds.trim().split('\n').map(Number);
  expect([second - first, third - second]).toEqual([1, 1]);
});

test('a background job prints while other commands run, until it is killed', async () => {
  const aix = await tiny();
  const text = await aix.out(
    'vmstat 1 | tail +7 | sed s/.*/row/ & sleep 2.5; echo middle; jobs; sleep 1; kill %1; sleep 5; jobs',
  );
  expect(text).toMatch(/^row\nrow\nmiddle\n\[1\] \+ +Running .*\nrow\n\[1\] \+ +Terminated .*\n$/);
});

test('a refusal in a job ends the script that waits for it', async () => {
  const script = "trap 'n=1' TERM; n=0; (sleep 1; kill $$) & while [ $n = 0 ]; do sleep 1; done; echo summary";
  const { status, stdout, stderr } = await (await tiny()).run(script);
  expect([status > 0, stdout, stderr]).toEqual([true, '', expect.stringMatching(/^kill: .*not simulated.*\n$/)]);
});
