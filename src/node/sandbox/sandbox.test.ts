// No test here names reboot to a shell before it has seen that the shell is in the sandbox.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { eventually, output, start, startAixsim } from '../../../scripts/testing/cli.ts';
import { hostProgram } from '../../../scripts/testing/host-program.ts';
import { scratch } from '../../../scripts/testing/scratch.ts';

const MACHINE = ['--level', '7.1', '--memory', '256M', '--speed', '100'];
const begin = (script, { flags = [], machine = MACHINE, ...options } = {}) =>
  startAixsim([...machine, 'exec', '--sandbox', ...flags, '--', 'ksh', '-c', script], options);
const run = (script, options?) => begin(script, options).done;
const expectLines = async (lines, stderr = '') =>
  expect(await run(Object.keys(lines).join('\n'))).toMatchObject({
    stdout: `${Object.values(lines).join('\n')}\n`,
    stderr,
  });

const canRun =
  spawnSync('bwrap', ['--unshare-all', '--ro-bind', '/', '/', 'true']).status === 0 && hostProgram('ksh93');
if (!canRun) console.warn('skipped, since bubblewrap, user namespaces or ksh93 are absent: the sandbox');

test('without bubblewrap it says what to install, and runs nothing', async () => {
  const { status, stdout, stderr } = await run('echo ran', { env: { PATH: scratch() } });
  expect([status, stdout, stderr]).toEqual([1, '', expect.stringMatching(/^[^\n]*bubblewrap[^\n]*\n$/)]);
});

describe.skipIf(!canRun)('the sandbox', () => {
  test('has one machine, and tools that act as its own', async () => {
    const lines = {
      'uname; PATH=/usr/sbin; vmo -o minfree; PATH=/usr/bin:/usr/sbin': 'AIX\nminfree = 960',
      "/usr/bin/vmstat -v | awk '/memory pages/ { print $1 }'": '65536',
      'echo "a\\tb\\c"; /bin/sh -c \'echo "\\n"\' | wc -l': 'a\tb       2',
      "printf 'a\\nb\\n\\nc\\nd\\n' | grep -ip D | tail +2": 'd\n',
      'echo 2048MB | cut -d MB -f1 | cut -c0-2': '20',
      'was=$(date +%s); sleep 60; echo $(( $(date +%s) - was >= 60 ))': '1',
      "sim start heap size=1M; kill $(ps -eo pid,comm | awk '/heap/ { print $1 }'); ps -e | grep -c heap": '0',
      'LDR_CNTRL=x sim start heap size=1M 2>&1 | grep -c LDR_CNTRL; ulimit -d 1024; ulimit -d': '1\n1024',
      "printf 'a\\nb\\n' | tail -r; /opt/freeware/bin/sudo -n -u root pagesize": 'b\na\n4096',
      "LC_ALL=EN_US perl -e 'print qq(quiet\\n)' 2>&1": 'quiet',
      'echo whoami | su - app; whoami': 'app\nroot',
      'whence free || test -e /proc/meminfo || echo neither': 'neither',
    };
    await expectLines(lines);
  });

  test('has one /data', () =>
    expectLines({
      "cached() { vmstat -v | awk '/file pages/ { print $1 }'; }; df | awk 'NR > 1 { print $7 }' | xargs ls -d | grep -c 'fs$'":
        '3',
      'cd /data; mkdir d; was=$(cached); dd if=/dev/zero of=d/a bs=1m count=2 2>/dev/null; mv d/a b; echo $(($(cached) - was)) $(du -k b)':
        '512 2048 b',
      'umount /data; test -f b; gone=$?; mount /data; was=$(cached); cat b >/dev/null; echo $gone $(($(cached) - was))':
        '1 512',
      'echo hi > note; cp note copy; rm b; echo $(cat copy) $(($(cached) - was))': 'hi 0',
      'dd if=/dev/zero of=/tmp/f bs=1m count=2 2>&1 | grep -c /data': '1',
    }));

  test("lists the script's processes, and has AIX's signal numbers", () =>
    expectLines({
      'vmstat 1 >/dev/null & echo $(ps -p $! -o comm= -o ppid= | sed s/$$/me/) $(ps -p $$ -o comm=)': 'vmstat me ksh',
      'echo 99999 $! | xargs kill 2>/dev/null; wait; ps -e | grep -c vmstat': '0',
      "trap 'echo caught' 30; kill -USR1 $$; kill -30 $$; kill -l USR1 33": 'caught\ncaught\n30\nDANGER',
    }));

  test('dates files by the clock that date shows', () =>
    expectLines({
      'cd /tmp; : > old; sleep 120; : > new; find old new -mmin +1; find old new -mmin -1': 'old\nnew',
      "now=$(date +%s); for t in $(printf '%(%s)T' now) $(awk 'BEGIN { srand(); print srand() }'); do echo $((t >= now)); done":
        '1\n1',
      'echo $(($(stat -c %Y new) - $(stat -c %Y old) >= 119))': '1',
      'touch -t 200102030405 old; ls -l old | grep -c "Feb 03 2001"': '1',
    }));

  test("has AIX's columns, files and logins, and warns of GNU's flags", () =>
    expectLines(
      {
        "printf 'a\\na\\n' | uniq -c; echo a b | wc": '   2 a\n       1       2       4',
        "printf 'a 9\\nb 100\\n' | sort +1b -2 -n -r | head -1": 'b 100',
        'echo a-o | grep -e -o | sed -e s/a/i/ | grep -io I': 'i',
        'chuser nofiles=4096 root; ulimit -n; su - root -c "ulimit -n"': '2000\n4096',
        'cd /etc/tunables; chmod 600 nextboot; vmo -p -o minfree=970 >/dev/null; ls -l nextboot | cut -c1-10':
          '-rw-------',
        'function f { local v=1; }; v=0; f; test -e /usr/samples/kernel/vmtune; echo $v $?': '0 1',
        'echo A=b >> /etc/environment; su - app -c "echo \\$A"; grep -p /tmp: /etc/filesystems | grep -c hd3': 'b\n1',
        'logger -t x low; echo body | mail -s Low root; echo $?': '0',
      },
      "grep: warning: AIX's grep has no -o\nlogger: not logged: low\nmail: not sent to root: Low\n  body\n",
    ));

  test.for([
    ['ksh', 'SECONDS=5; sleep 60; echo $(uname) $((SECONDS >= 65))', 'AIX 1'],
    ['ksh', 'echo $(( $(ps -p $$ -o pid=) == $$ )) $(ps -p 1 -o comm=)', '1 init'],
    ['bash', 'sleep 60; echo $OSTYPE $((SECONDS >= 60))', 'aix 1'],
    ['perl', '$was = time; sleep 60; use POSIX; print "$^O ", (uname)[0], time - $was >= 60, "\\n"', 'aix AIX1'],
    [
      'python3',
      'import os, platform, sys, time; was = time.time(); time.sleep(60); print(sys.platform, platform.system(), os.sysconf("SC_PHYS_PAGES"), time.time() - was > 59.9)',
      'aix AIX 65536 True',
    ],
  ])("%s gives the machine's name and time", async ([name, script, expected], { skip }) => {
    if (!existsSync(`/usr/bin/${name}`)) skip();
    const call = `/usr/bin/${name} ${name === 'perl' ? '-Te' : '-c'} '${script}'`;
    expect(await run(call)).toMatchObject({ stdout: `${expected}\n`, stderr: '' });
  });

  test('a new folder in /home, /opt or /usr/local is private', async () => {
    const folders = ['/home', '/opt', '/usr/local'].map((folder) => `${folder}/aixsim-test-${process.pid}`);
    const script = `for one in ${folders.join(' ')}; do mkdir $one && echo a > $one/log && cat $one/log; done`;
    expect([(await run(script)).stdout, folders.filter(existsSync)]).toEqual(['a\na\na\n', []]);
  });

  test("edits of the machine's files reach its next boot, and its profile", async () => {
    const script = `[ $(uname) = AIX ] || exit; echo 'vmo:\\n minfree = "700"' > /etc/tunables/nextboot; /usr/sbin/reboot
      vmo -o minfree; tunsave -F /tmp/saved; grep -c 700 /tmp/saved; sed -i s/700/800/ /etc/tunables/nextboot; exit 7`;
    expect(await run(script, { machine: ['--profile', 'boxed', ...MACHINE] })).toMatchObject({
      status: 7,
      stdout: 'Rebooting . . .\nminfree = 700\n1\n',
    });
    expect(await output(['--profile', 'boxed', '-c', 'vmo -o minfree'])).toBe('minfree = 800\n');
  });

  test("changes no file of the host but in --write's folder, and sees nothing of its /tmp, servers or processes", async () => {
    const [cwd, elsewhere] = [scratch(), scratch()];
    mkdirSync(join(cwd, 'out'));
    for (const folder of [cwd, elsewhere]) writeFileSync(join(folder, 'kept'), 'old\n');
    let calls = 0;
    const servers = [0, join(cwd, 'socket')].map((at) =>
      createServer(() => calls++).listen(...(at ? [at] : [0, '127.0.0.1'])),
    );
    await eventually(() => servers.every(({ listening }) => listening)).toBe(true);
    const script = `cat kept; echo new > kept; rm kept; echo made > out/made; tunsave -F ./saved; profile save other
      cat ${elsewhere}/kept; echo new > ${elsewhere}/kept; sim start ${elsewhere}/kept
      (exec 3<>/dev/tcp/127.0.0.1/${servers[0].address().port}) && echo connected
      test -S socket && echo socket; command kill -0 ${process.pid} && echo seen; su -c 'profile save other'`;
    const { stdout, stderr } = await run(script, { cwd, flags: ['--write', 'out'] });
    for (const server of servers) server.close();
    expect([stdout, calls, stderr]).toEqual(['old\n', 0, expect.stringContaining('cannot write')]);
    const texts = [join(cwd, 'kept'), join(elsewhere, 'kept'), join(cwd, 'out/made')].map((path) =>
      readFileSync(path, 'utf8'),
    );
    expect([texts, existsSync(join(cwd, 'saved'))]).toEqual([['old\n', 'old\n', 'made\n'], false]);
    expect(await output(['profile', 'list'])).not.toContain('other');
  });

  test('passes a signal on, and ends with aixsim even if that is killed', async () => {
    const trapped = begin('trap "echo caught; exit" TERM; echo ready; sleep 9999');
    await eventually(() => trapped.seen.stdout).toContain('ready');
    trapped.child.kill('SIGTERM');
    expect(await trapped.done).toMatchObject({ stdout: 'ready\ncaught\n' });
    const mark = `mark${process.pid}x`;
    const killed = begin(`echo ready; while :; do sleep 9999; done # ${mark}`);
    await eventually(() => killed.seen.stdout).toContain('ready');
    killed.child.kill('SIGKILL');
    await eventually(async () => (await start('ps', ['-eww', '-o', 'args=']).done).stdout).not.toContain(mark);
  });
});
