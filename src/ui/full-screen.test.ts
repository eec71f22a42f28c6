// topas, nmon, vi and vi mode, by keys and screens.
import { afterEach, describe, expect, test } from 'vitest';
import { tiny } from '../../scripts/testing/aix.ts';
import { scratch } from '../../scripts/testing/scratch.ts';
import { hasTerminal, openTerminal } from '../../scripts/testing/terminal.ts';

const ESC = '\x1b';
const opened = [];
async function open(args = ['--level', '7.2', '--memory', '2G'], options = {}) {
  const t = openTerminal(args, { rows: 25, ...options });
  opened.push(t);
  await t.until(/^#\n.* AIX /m);
  return t;
}
afterEach(() => {
  for (const { child } of opened.splice(0)) child.kill();
});
const BACK = /Try:[\s\S]*^#\n.* AIX /m;

test.each(['topas', 'nmon', 'vi /tmp/a'])('%s needs a terminal', async (command) => {
  expect(await (await tiny()).run(command)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('interactive'),
  });
});

describe.skipIf(!hasTerminal)('full-screen programs', () => {
  test('topas shows the machine, lists processes, follows a resize, and gives the screen back', async () => {
    const t = await open();
    t.type('sim start heap size=100M name=big; topas\r');
    await t.until(/^Topas Monitor for host: .*EVENTS\/QUEUES {4}FILE\/TTY[\s\S]*Real,MB {4}2048/);
    t.type(`P${`${ESC}[D`.repeat(2)}`);
    await t.until(/^USER {8}PID {4}PPID PRI NI {3}RES {3}RES SPACE {4}TIME CPU% {2}I\/O {2}OTH COMMAND\n.* big$/m);
    t.resize(100, 40);
    await t.until(() => t.screen().split('\n').length === 40);
    t.type('q');
    await t.until(BACK);
  });

  test('nmon shows its panels, and Ctrl-C ends it, over attach too', async () => {
    const env = { AIXSIM_HOME: scratch() };
    await open([], { env });
    const t = await open(['attach'], { env });
    t.type('nmon\rmt');
    await t.until(/Memory ─[\s\S]*Total\(MB\)16384.0MB[\s\S]*Top-Processes/);
    t.type('\x03echo status $?\r');
    await t.until(/^status 130\n#\n/m);
  });

  test('vi edits nextboot, keeps unsaved changes, and names a key that it lacks', async () => {
    const t = await open();
    t.type(`vi /etc/tunables/nextboot\rGo\tminfree = "900"${ESC}yyp:s/min/max/\r/900\rcw2000${ESC}:q\r`);
    await t.until(/maxfree = "2000"[\s\S]*No write since last change/);
    t.type('Q');
    await t.until(/The key Q is not in this vi/);
    t.type('u:2,$s/900/1000/\rZZcat /etc/tunables/nextboot\r');
    await t.until(/Try:[\s\S]*^vmo:\n +minfree = "1000"\n +maxfree = "1000"\n#\n/m);
  });

  test('after set -o vi, Esc-k and / reach the history, and the motions edit it', async () => {
    const t = await open();
    t.type('set -o vi\recho one two\recho last\r');
    await t.until(/^last\n#\n/m);
    t.type(`${ESC}kk$bcwthree\r`);
    await t.until(/^one three\n#\n/m);
    t.type(`${ESC}/las\rA!\r`);
    await t.until(/^last!\n#\n/m);
  });
});
