// No test here names reboot or shutdown to a host shell: were a shim missing, that would be the host's.
import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { afterEach, expect, test } from 'vitest';
import { aixsim, eventually, output, start, startAixsim } from '../../../scripts/testing/cli.ts';
import { describeWith } from '../../../scripts/testing/outside.ts';
import { scratch, scratchFile } from '../../../scripts/testing/scratch.ts';
import { SHIM_NAMES } from './shims.ts';
import { profileSocket } from './sockets.ts';

const EXEC = ['--level', '7.1', '--memory', '1G', '--speed', '50', 'exec', '--'];
const underExec = (script, options?) => output([...EXEC, 'sh', '-c', script], options);
const isRunning = async (pid) => /^[^Z]/.test((await start('ps', ['-o', 'stat=', '-p', String(pid)]).done).stdout);

const servers = [];
async function served(profile) {
  const server = startAixsim(['--profile', profile, '--level', '7.2', '--memory', '1G', '--speed', '100', 'serve']);
  servers.push(server);
  await eventually(() => server.seen.stdout).toContain('Serving');
  return { ...server, run: (commands) => output(['attach', '--profile', profile, '-c', commands]) };
}
afterEach(async () => {
  for (const { child, done } of servers.splice(0)) {
    child.kill();
    await done;
  }
});

test('state lasts across calls, and arguments, outputs and status pass through', async () => {
  const script = `vmo -o minfree=900 >/dev/null; vmo -o minfree; vmo -o 'a b;$x' 2>&1 >/dev/null; echo $?; exit 9`;
  expect(await aixsim([...EXEC, 'sh', '-c', script])).toMatchObject({
    status: 9,
    stdout: 'minfree = 900\nvmo: 1485-110 Invalid tunable name a b;$x\n1\n',
  });
  expect((await aixsim([...EXEC, 'no-such-program'])).status).toBe(127);
});

test("the restart commands are shims, and ordinary tools stay the host's", async () => {
  expect(SHIM_NAMES).toEqual(expect.arrayContaining(['reboot', 'shutdown', 'bosboot', 'sim']));
  const folder = await underExec('ls "${PATH%%:*}"');
  for (const name of ['grep', 'awk', 'cat', 'dd', 'kill', 'ps', 'sleep'])
    expect(folder.split('\n')).not.toContain(name);
  expect(folder.trim().split('\n').sort()).toEqual([...SHIM_NAMES, 'aixsim'].sort());
});

test('a command takes only the input that it asks for, and a closed pipe ends it', async () => {
  expect(await underExec('oslevel; vmo -p -o maxclient%=80 >/dev/null; cat', { input: 'yes\nleft over\n' })).toBe(
    '7.1.0.0\nleft over\n',
  );
  expect(await underExec('vmstat 1 | head -8 | wc -l', { input: null })).toMatch(/^ *8\n$/);
});

test("the calls of IBM's Ansible module and of Chef work", async () => {
  const answers = '{ echo "yes"; echo "no"; } |';
  const calls = Object.entries({
    vmo: ['minfree', 'lru_poll_interval'],
    ioo: ['maxpgahead', 'aio_kprocprio'],
    schedo: ['sched_D', 'v_sec_wait'],
  }).map(
    ([command, [a, b]]) => `
      ${answers} ${command} -p -o ${a}=20 -o ${b}=20 >&2; ${answers} ${command} -r -o ${a}=21 >&2; ${command} -x ${a} -x ${b} | cut -d, -f2,4
      ${answers} ${command} -p -d ${a} >&2; ${answers} ${command} -p -D >&2; ${answers} ${command} -r -D >&2
      ${command} -F -x | awk -F, '/^##/ { next } NF != 9 || $2 $3 $4 $5 $6 !~ /^(n.a)?[-0-9]*$/ || ($3 != "" && $3 != $4)'`,
  );
  const chef = `${answers} vmo -r -o framesets=3 >&2; yes | vmo -r -D >&2; vmo -r -o framesets`;
  expect(await underExec(`set -e; ${calls.join('\n')}\n${chef}`)).toBe(`${'20,21\n20,20\n'.repeat(3)}framesets = 2\n`);
});

test('nmon goes on recording after its shim has returned', async () => {
  expect(
    await underExec("nmon -F /tmp/n -s 1 -c 3; vmstat 1 4 >/dev/null; aixsim attach -c 'grep -c ZZZZ /tmp/n'"),
  ).toBe('3\n');
});

test('a file is copied in and out through attach', async () => {
  const script = `aixsim attach -c 'cat > /etc/tunables/new'; tunrestore -f new >&2; tunsave -F out; aixsim attach -c 'cat /etc/tunables/out' | grep minfree`;
  expect(await underExec(script, { input: 'vmo:\n\tminfree = "888"\n' })).toBe('\tminfree = "888"\n');
});

test.each(['exit', 'SIGINT', 'SIGTERM', 'SIGKILL'])('nothing is left running after %s', async (ending) => {
  const script = `sleep 999 >/dev/null 2>&1 & a=$!; vmstat 1 >/dev/null 2>&1 & echo $$ $a $! $AIXSIM_SOCKET; ${ending === 'exit' ? '' : 'exec sleep 999'}`;
  const { child, seen, done } = startAixsim([...EXEC, 'sh', '-c', script]);
  await eventually(() => seen.stdout).toContain('\n');
  const words = seen.stdout.trim().split(' ');
  if (ending !== 'exit') child.kill(ending);
  expect((await done).status).toBe({ exit: 0, SIGINT: 130, SIGTERM: 143, SIGKILL: null }[ending]);
  for (const pid of words.slice(0, 3)) await eventually(() => isRunning(pid)).toBe(false);
  await eventually(() => existsSync(dirname(words[3]))).toBe(false);
});

describeWith('ksh')('the real ksh93', () => {
  test('runs a health check and a tuning script', async () => {
    const script = scratchFile(
      'tune.ksh',
      `set -e
      typeset -i minfree=$(vmo -L minfree | grep minfree | awk '{print $2}')
      typeset -i cpus=$(lparstat -i | awk -F: '/Online Virtual CPUs/ {print $2}')
      print po=$(vmstat 1 5 | tail -5 | awk '{n++; s += $7} END {print s "/" n}')
      print kb=$(svmon -G -O unit=KB | awk '/^memory/ {print $2}') ps=$(lsps -s | tail -1 | awk '{print $1}')
      vmo -p -o minfree=$((minfree + 40 * cpus)) -o maxfree=1500 | tail -2`,
    );
    expect(await output([...EXEC, 'ksh', script])).toBe(
      'po=0/5\nkb=1048576 ps=768MB\nSetting minfree to 1000\nSetting maxfree to 1500\n',
    );
  });
});

describeWith('ansible-playbook')('the real Ansible', () => {
  test('sets tunables, and changes nothing the second time', async () => {
    const playbook = scratchFile(
      'play.yml',
      `- hosts: localhost
  gather_facts: false
  vars: { wanted: { maxfree: '2000', minfree: '1500' } }
  tasks:
    - command: vmo -x {{ item.key }}
      loop: '{{ wanted | dict2items }}'
      register: now
      changed_when: false
    - command: vmo -p -o {{ item.item.key }}={{ item.item.value }}
      loop: '{{ now.results }}'
      when: item.stdout.split(',')[1] != item.item.value
`,
    );
    const play = `ansible-playbook -c local -i localhost, ${playbook} 2>&1 </dev/null | grep -o 'changed=.*failed=[0-9]*' | tr -s ' '`;
    const env = { LC_ALL: 'C.UTF-8', ANSIBLE_HOME: scratch(), ANSIBLE_REMOTE_TEMP: scratch() };
    expect(await underExec(`${play}; ${play}; vmo -r -o minfree`, { env })).toBe(
      'changed=1 unreachable=0 failed=0\nchanged=0 unreachable=0 failed=0\nminfree = 1500\n',
    );
  });
});

test('twenty clients at once get their own output, and lose no change', async () => {
  const server = await served('many');
  const numbers = Array.from({ length: 20 }, (_, index) => index);
  const outputs = await Promise.all(
    numbers.map((n) => server.run(`for i in 1 2 3; do echo ${n}; sleep 1; done; tunchange -f all -t no -o c${n}=${n}`)),
  );
  expect(outputs).toEqual(numbers.map((n) => `${n}\n`.repeat(3)));
  expect(await output(['--profile', 'many', '-c', 'grep -c = /etc/tunables/all'])).toBe('20\n');
});

test('clients that stall, die or send rubbish disturb no one', async () => {
  const server = await served('tough');
  const path = profileSocket('tough');
  expect(statSync(dirname(path)).mode & 0o077).toBe(0);
  const client = (text) => {
    const socket = connect(path).on('error', () => {});
    socket.write(text);
    return socket;
  };
  const stalled = [
    client('{"type":"line","text":"yes"}\n').pause(),
    client('{"type":"line","text":"vmo -p -o maxperm%=95"}\n'),
    client('{"type":'),
  ];
  const type = fc.constantFrom('words', 'line', 'input', 'interrupt', 'terminal', 'complete', 'look');
  const message = fc.record({
    type,
    text: fc.oneof(fc.string(), fc.jsonValue()),
    words: fc.array(fc.string()),
    cells: fc.integer(),
    rows: fc.nat(9),
    columns: fc.nat(9),
  });
  const rubbish = fc.sample(
    fc.array(
      fc.oneof(
        fc.string(),
        fc.json(),
        message.map((one) => JSON.stringify(one)),
      ),
    ),
    100,
  );
  await Promise.all(
    rubbish.map(
      (lines) =>
        new Promise((closed) =>
          client(`${lines.join('\n')}\n`)
            .resume()
            .end()
            .on('close', closed),
        ),
    ),
  );
  expect(await server.run('sleep 5; vmo -o maxperm%')).toBe('maxperm% = 90\n');
  for (const socket of stalled) socket.destroy();
  expect(server.seen.stderr).toBe('');
});

test('a second server is refused, and a stale socket is replaced', async () => {
  const first = await served('once');
  expect(await aixsim(['--profile', 'once', 'serve'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('running already'),
  });
  first.child.kill('SIGKILL');
  await first.done;
  expect((await aixsim(['attach', '--profile', 'once', '-c', ':'])).stderr).toContain('not running');
  const second = await served('once');
  expect(await second.run('oslevel')).toBe('7.2.0.0\n');
  second.child.kill();
  expect([(await second.done).status, existsSync(profileSocket('once'))]).toEqual([0, false]);
});

test('shims work by their full path, and never replace a file that is not theirs', async () => {
  const folder = join(scratch(), "it's here");
  const write = () => aixsim(['shims', folder, '--profile', 'ci']);
  expect((await write()).status).toBe(0);
  expect(await start(join(folder, 'vmo'), ['-a']).done).toMatchObject({
    status: 69,
    stderr: expect.stringContaining('aixsim serve'),
  });
  writeFileSync(join(folder, 'vmstat'), 'mine');
  expect(await write()).toMatchObject({ status: 1, stderr: expect.stringContaining('vmstat') });
  expect(readFileSync(join(folder, 'vmstat'), 'utf8')).toBe('mine');
  await served('ci');
  expect((await start(join(folder, 'oslevel'), []).done).stdout).toBe('7.2.0.0\n');
});
