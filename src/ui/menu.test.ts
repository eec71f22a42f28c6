// The course, by keys and screens at 80x24.
import { expect, onTestFinished, test } from 'vitest';
import { scratch } from '../../scripts/testing/scratch.ts';
import { hasTerminal, openTerminal } from '../../scripts/testing/terminal.ts';

const [DOWN, END] = ['\x1b[B', '\x1b[F'];

function open(args) {
  const t = openTerminal(args, { env: { AIXSIM_HOME: scratch() } });
  onTestFinished(() => void t.child.kill());
  return t;
}

test.skipIf(!hasTerminal)(
  'a newcomer who types only what the screen says makes a machine page, and cures it',
  async () => {
    const t = open([]);
    await t.until(/^(.*\n){0,4}.*Type learn [\s\S]*^#\n.* AIX /m);
    t.type('learn\r');
    await t.until(/^The course: 0 of \d+ done\n1. First steps\n> free-list/m);
    t.type('\r');
    const asked = /(?:Type: {2}(.*)|Type its number.|(learn next) goes on.*)\n#\n.*$/;
    const typed = [];
    while (!/That is the cure/.test(t.everything())) {
      await t.until(asked);
      const [, command, next] = asked.exec(t.screen());
      const before = t.everything().match(/^# \S/gm).length;
      typed.push(command ?? next ?? '1');
      t.type(`${typed.at(-1)}\r`);
      await t.until(() => t.everything().match(/^# \S/gm).length > before && asked.test(t.screen()));
    }
    expect(t.everything()).toMatch(
      /ok +Page-outs.*\n.*many +simulated: [1-9]\d\d[\s\S]*ok +Page-outs.*\n.*simulated: 0\n/,
    );
    // A slow typist's hundred keys a minute leave over three minutes for reading.
    expect(typed.join('\r').length).toBeLessThan(200);
    const { active } = t.terminal.buffer;
    expect(Array.from({ length: active.length }, (_, row) => active.getLine(row).isWrapped)).not.toContain(true);
    t.type('exit\r');
    await t.until(/back on your own machine.*\n#\n default .* 1x$/);
    t.type('learn\r');
    await t.until(/^The course: 2 of[\s\S]*first-cure +done.*\n> backup-pages-out-db/m);
  },
  60_000,
);

test.skipIf(!hasTerminal)(
  'aixsim learn opens the menu, which scrolls and closes, and Tab types a command',
  async () => {
    const t = open(['learn']);
    await t.until(/^> free-list/m);
    t.type(END);
    await t.until(/^The course[\s\S]*^> stranded-64k/m);
    t.type('q');
    await t.until(/^# learn\n#\n default/m);
    t.type(`learn\r${DOWN}\r`);
    await t.until(/Example: Make a machine page[\s\S]*its number.\n#\n/);
    t.type('2\r');
    await t.until(/Type: .*\n#\n/);
    t.type('oslevel\r');
    await t.until(/5.3.0.0\nThe example goes on with: sim start.*\n#\n/);
    t.type('\t');
    await t.until(() => t.beforeCursor().startsWith('# sim start reader size=850M rate=60M'));
  },
);
