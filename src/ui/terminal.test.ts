// The shell and the dashboard, by keys and screens.
import { readdirSync, readFileSync } from 'node:fs';
import { afterEach, describe, expect, test } from 'vitest';
import { eventually, output, start } from '../../scripts/testing/cli.ts';
import { scratch } from '../../scripts/testing/scratch.ts';
import { hasTerminal, openTerminal } from '../../scripts/testing/terminal.ts';

const [UP, LEFT, DELETE] = ['\x1b[A', '\x1b[D', '\x1b[3~'];
const control = (letter) => String.fromCharCode(letter.charCodeAt(0) - 64);

const opened = [];
async function open(args = ['--memory', '512M'], options = {}) {
  const terminal = openTerminal(args, options);
  opened.push(terminal);
  await terminal.until(/^#\n.* AIX /m);
  return terminal;
}
afterEach(() => {
  for (const { child } of opened.splice(0)) child.kill();
});

if (!hasTerminal) console.warn("skipped, since util-linux's script is absent: the terminal");

describe.skipIf(!hasTerminal)('the terminal', () => {
  test('opens with three suggestions and a status line, and Ctrl-D names what a boot will lose', async () => {
    const t = await open([], { env: { CI: 'true' } });
    expect(t.screen()).toMatch(
      /Try:\n( {2}\S.*\n){3}[\s\S]*#\n default \| AIX 5.3 \| fre \d+ \| numperm 0.0% \| pi 0 po 0 \| 1x$/,
    );
    t.type(`vmo -o minfree=900\r${control('D')}`);
    expect(await t.exited).toBe(0);
    await t.until(/Setting minfree to 900\n#\n+.*next boot will lose: minfree=900$/);
  });

  test('edits the line, completes words, and keeps the history for next time', async () => {
    const env = { AIXSIM_HOME: scratch() };
    const t = await open([], { env });
    t.type(`cho hexllo${LEFT.repeat(4)}${DELETE}${control('A')}e`);
    await t.until(() => t.beforeCursor() === '# e' && t.screen().includes('# echo hello'));
    t.type('\r');
    await t.until(/^hello\n#\n/m);
    t.type('vmst\t-\t');
    await t.until(/^hello\n# vmstat -\n-I -P -W -c -f -h -i -l -p -s -t -v -w\n# vmstat -$/m);
    t.type(`${control('U')}vmo -o lru_f\t=0\r`);
    await t.until(/Setting lru_file_repage to 0/);
    t.type(control('D'));
    await t.exited;
    const next = await open([], { env });
    next.type(UP);
    await next.until(() => next.beforeCursor() === '# vmo -o lru_file_repage=0');
    next.type(`${control('R')}hel`);
    await next.until(/\(search\)'hel': echo hello/);
    next.type('\r');
    await next.until(/^hello$/m);
  });

  test.each(['SIGTSTP', 'SIGSTOP'])('after %s and fg the prompt works again', async (signal) => {
    const t = await open();
    process.kill(t.pid(), signal);
    await eventually(() => readFileSync(`/proc/${t.pid()}/stat`, 'utf8')).toMatch(/\) T /);
    expect(t.stty('-a').includes('-icanon')).toBe(signal === 'SIGSTOP');
    t.stty('sane');
    process.kill(t.pid(), 'SIGCONT');
    await eventually(() => t.stty('-a')).toContain('-icanon');
    t.type('oslev\t\r');
    await t.until(/^5.3.0.0\n#\n.* AIX /m);
  });

  test('a temporary machine says that nothing is stored, and stores nothing', async () => {
    const home = scratch();
    const t = await open(undefined, { env: { AIXSIM_HOME: home } });
    expect(t.screen()).toContain('nothing is stored');
    t.type('vmo -p -o minfree=900\rexit\r');
    expect([await t.exited, readdirSync(home)]).toEqual([0, []]);
  });

  test('takes a paste from the guide, with loops, questions and hints', async () => {
    const t = await open();
    t.type(
      '\x1b[200~# vmo -o minfree=1000 -o maxfree=1008\r\nfor n in 1 2\r\ndo\techo n$n; done\r\n# vmo -o maxperm%=30\r\n\x1b[201~',
    );
    await t.until(
      /maxfree to 1008\n# for n in 1 2\n> do\s+echo n\$n; done\nn1\nn2\n[\s\S]*1485-111[\s\S]*\ntry: vmo -o maxperm%=30 -o maxclient%=30\n#\n/,
    );
    t.type('vmo -r -o mempools=2\r');
    await t.until(() => t.beforeCursor() === 'Run bosboot now? yes/no ');
    t.type('yes\rsu guest\r');
    await t.until(/yes\/no yes\n\nbosboot: .*\n# su guest\n\$\n/);
  });

  test('a background vmstat keeps printing while the user types, and Ctrl-C ends only a command', async () => {
    const t = await open(['--memory', '512M', '--speed', '10']);
    const rows = () => t.everything().match(/^ 0 {2}0 /gm)?.length ?? 0;
    t.type('vmstat 1 &\rwhile :; do :; done\r');
    await t.until(() => rows() > 2);
    t.type(`${control('C')}`);
    await t.until(/^#\n.* AIX /m);
    t.type('half typed');
    const before = rows();
    await t.until(() => rows() > before + 2 && t.beforeCursor() === '# half typed');
    expect(t.everything().match(/half typed/g)).toHaveLength(1);
  });

  test('more shows a screen at a time, and escape codes in output are not obeyed', async () => {
    const t = await open();
    t.type('vmo -a | more\r');
    await t.until(/mbuf_heap_psize = 4096\n.*memory_affinity = 1\n--More--/);
    t.type('q');
    await t.until(/memory_affinity = 1\n#\n/);
    t.type("printf '\\033[2Jx\\n'\r");
    await t.until(/^\^\[\[2Jx$/m);
  });

  test('the dashboard fits 80x24 without colour, keeps the prompt, and grows with the window', async () => {
    const t = await open(['--machine', 'ibm-maxperm', '--speed', '30'], { env: { NO_COLOR: '1' } });
    t.type(control('T'));
    await t.until(/@ hand/);
    t.type('vmo -o lru_file_repage=0\rtyping');
    await t.until(() => /\^lru_file_repage=0|lru_file_repage=0\^/.test(t.screen()) && t.beforeCursor() === '# typing');
    for (const part of [
      /^ memory +░+▒*·*█+#+$/m,
      /\^minperm 20% +maxperm, maxclient 80%\^/,
      /^ free list +pool 0 \[.*\|.*\|.*\]/m,
      /^ page out \(po\) +\d+ [.│▁-█]+/m,
    ])
      expect(t.screen()).toMatch(part);
    expect(t.raw().replaceAll('\x1b', 'ESC')).not.toMatch(/ESC\[[\d;]+m/);
    for (const [columns, rows] of [
      [160, 50],
      [70, 24],
    ]) {
      t.resize(columns, rows);
      await t.until(
        () =>
          t
            .screen()
            .match(/^── AIX .*/gm)
            ?.map((row) => row.length)
            .join() === `${columns - 1}` && t.beforeCursor() === '# typing',
      );
    }
    t.type('\x1bOS');
    await t.until(() => /1 of 8: memory[\s\S]*^▌memory/m.test(t.screen()) && t.beforeCursor() === '# typing');
    t.type(`${control('U')}dashboard explain\r`);
    await t.until(/2 of 8: lrud[\s\S]*^▌lrud/m);
    t.type('dashboard\r');
    await t.until(() => !t.screen().includes('F2 closes'));
  });

  test('a long whatif shows progress, and stops on Ctrl-C', async () => {
    const t = await open(['--machine', 'ibm-maxperm']);
    t.type("sim whatif --for 86400 ':'\r");
    await t.until(/whatif \[\.+\] 0%/);
    t.type(`${control('C')}`);
    await t.until(/\^C\n#\n temporary/);
  });

  test('attach opens a second shell on the same machine', async () => {
    const first = await open(['--profile', 'shared', '--memory', '512M']);
    const second = await open(['attach', '--profile', 'shared']);
    second.type('vmo -o minfree=777\r');
    await second.until(/Setting/);
    expect(await output(['attach', '--profile', 'shared', '-c', 'vmo -o minfree'])).toBe('minfree = 777\n');
    first.type('exit 3\r');
    expect([await first.exited, await second.exited]).toEqual([3, 1]);
  });

  test('SIGTERM leaves the terminal usable, and a lost terminal ends the program', async () => {
    const t = await open(undefined, { after: 'stty -a' });
    process.kill(t.pid(), 'SIGTERM');
    expect(await t.exited).toBe(143);
    await t.until(/ icanon .* echo /);
    expect(t.terminal.modes.bracketedPasteMode).toBe(false);
    const lost = await open();
    const pid = lost.pid();
    lost.child.kill('SIGKILL');
    await expect
      .poll(async () => (await start('ps', ['-o', 'stat=', '-p', String(pid)]).done).stdout, { timeout: 20_000 })
      .toMatch(/^(Z.*\n)?$/);
  });

  test('an example goes step by step, and ends at its prompt', async () => {
    const t = openTerminal(['examples', 'run', 'strict-maxperm']);
    opened.push(t);
    await t.until(/above 30.*\n\n\[Enter goes on\]$/);
    t.type('\r');
    await t.until(/3 of 3 claims held.\n\n\[Enter goes on\]$/);
    t.type('\r');
    await t.until(/^#\n.*AIX /m);
    t.type('vmo -o strict_maxperm\r');
    await t.until(/^strict_maxperm = 1$/m);
  });
});
