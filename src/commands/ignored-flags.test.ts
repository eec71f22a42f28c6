// A flag that is accepted must change something. Each command is asked which letters it takes, so a new one is tried too.
import { expect, test } from 'vitest';
import { boot } from '../../scripts/testing/aix.ts';
import { OPTION_WORDS } from './svmon/options.ts';

const FILES = String.raw`rm -rf /tmp/*; mkdir /tmp/d; cd /tmp; touch d/.h; touch -t 199901010000 old; echo '{ print 1 }' > p; echo 1d > s
printf 'vmo:\n\tminfree = "1050"\n' > boot
printf '10 b\n9  B\n9  B\n 2 a.c\n\nc:1 \n3 ab\n' > a; printf '10 B\n9 B\n9  B\n 2 a. c\n\nc:1\n' > b`;
const SETUP = `L=/etc/security/limits; mkclass batch; wlmcntrl; mkps -s 2 rootvg; mkps -n -s 1 rootvg; ${FILES}
vmo -p -o minfree=900 -o maxfree=1200; tunsave -f t; vmo -o minfree=800 -o maxfree=1000; ioo -o maxpgahead=32; schedo -o pacefork=15; no -o tcp_keepidle=10; raso -o biostat=1
EXTSHM=ON sim start heap name=h bits=32 size=8M regions=1; H=$(ps -eo pid,comm | awk '$2 == "h" { print $1 }')
sim start database size=16M users=1; sim start reader rate=1M; sleep 2; sim mark start`;
const RESET = `sim rewind start; ${FILES}`;
/** What a command that prints nothing may have changed. */
const STATE =
  'lsps -a; mount; lsclass -f; wlmcntrl -q; ipcs -m; swap -l; lsfs; rmss -p; lvmo -a; lsattr -El sys0; ls -l /tmp /tmp/d; cat /tmp/* /etc/tunables/[nt]*; vmo -o minfree; ioo -o maxpgahead; schedo -o pacefork; no -o tcp_keepidle';

/** The arguments to try each flag with, if none will not do. `=` starts those of a command that changes the machine. */
const USES: Record<string, string> = {
  svmon: '|-P 1|-P|-U root -O unit=KB|-S -t 99|-D 0|0|ksh|-C h|-O unit=KB|-T',
  ps: '|-e|-em -o THREAD',
  procmap: '1|-X 1|$H',
  vmstat: '|-v|-I',
  iostat: '|-D',
  sar: '1 1|-r 1 1|-P ALL 1 1',
  lparstat: '|-i|-E 1 1',
  vmo: '=|-a|-o minfree=700|-r -o maxperm%=95',
  ioo: '=|-a|-o maxpgahead=16|-r -o maxpgahead=16|-r -o j2_nBufferPerPagerDevice=1024',
  schedo: '=|-a|-o pacefork=20|-r -o v_repage_hi=5',
  no: '=|-a|-o tcp_keepidle=20',
  nfso: '=|-a|-o client_delegation=0',
  raso: '=|-a|-o biostat=1',
  tunsave: '=|-F t',
  tunrestore: '=|-f t',
  tuncheck: '=|-f t|-f /tmp/boot',
  tunchange: '=-f t -t vmo -o maxfree=2000|-f t -t vmo|-f t|-t vmo -D|-f t -D',
  tundefault: '=',
  rmss: '=|-d 400 pwd|-f 2040 pwd|-s 2040 -f 2032 pwd',
  lsps: '|-a',
  mkps: '=rootvg|-s 1 rootvg',
  chps: '=paging00|-c 8 paging01',
  swapon: '=',
  swap: '=',
  mount: '=/data|/jfs',
  cp: '=a b',
  mv: '=a b',
  rm: '=d|none',
  mkdir: '=e/f',
  ls: '|d',
  cat: 'a',
  touch: '=n|-t 199901010000 a',
  fuser: '/data|-c /data',
  diff: 'a b',
  grep: 'b a|B a b|-e 1 none|a|9 a|9+ a|. a|c.1 a|"c:1 " a|: a|1 a',
  sed: 'p a|a|s/9+/x/ a',
  awk: "'{ print $1, v }' a|a",
  sort: 'a|b|-k2 a|-k2 b',
  cut: 'a|-f1 a|-d: -f1 a',
  paste: 'a b',
  uniq: 'a',
  wc: 'a',
  head: 'a',
  tail: 'a',
  tr: 'B x <a|B <a',
  tee: '=a <b',
  bc: '<<E\n1/3\nE',
  lsvg: '|rootvg|<<E\nrootvg\nE',
  lspv: '|hdisk0',
  lslv: 'hd6',
  lvmo: '|-a|-v rootvg',
  chfs: '=/data',
  lsattr: '-l sys0|-l sys0 -a maxuproc|-E -l sys0|-E',
  lsdev: '|-C',
  chdev: '=-l sys0|-a maxuproc=500|-l sys0 -a maxuproc=500|-l sys0 -a maxuproc=600; reboot',
  lssrad: '|-a',
  id: '|-u',
  mkclass: '=c',
  chclass: '=batch',
  wlmcntrl: '=',
  dump: 'h|-o h',
  ldedit: '=h',
  lsuser: 'root|id root',
  lssec: '-s default -a data|-f $L -a data|-f $L -s default|-f $L -s default -a data',
  chsec: '=-s app -a data=9999|-f $L -a data=9999|-f $L -s app',
  nmon: '=-f -c 1 -s 1; wait|-c 1 -s 1; wait|-f -c 1; wait|-f -s 1 -c 1 && wait',
  xargs: 'echo x <a|echo x </dev/null',
  env: 'env',
  su: 'root',
  ipcrm: '=',
  ipcs: '|-m',
  lslpp: '|-l',
  bosboot: '=|-a',
  reboot: '=',
  shutdown: '=|-r',
};
const TUNING = 'o maxpgahead,o minfree,o pacefork,o tcp_keepidle,o client_delegation,o biostat';
/** A value to try with each flag that takes one, if 1 will not do. */
const VALUES: Record<string, string> = {
  ...Object.fromEntries(
    ['vmo', 'ioo', 'schedo', 'no', 'nfso', 'raso'].map((name) => [name, `${TUNING},${TUNING.replaceAll('o ', 'd ')}`]),
  ),
  svmon: 'O unit=MB,i 1 2,q m,a batch',
  mpstat: 'O sortcolumn=cs\\,topcount=1',
  ps: 'o pid,F pid,u root,U root',
  vmstat: 'p all,P all',
  sar: 'P ALL,O sortcolumn=%usr\\,topcount=1',
  awk: 'f p,v v=1,F :',
  sed: 'e 1d,f s',
  sort: 'k 2,t :',
  cut: 'd :',
  paste: 'd :',
  touch: 't 199901010000,r /tmp/old',
  df: 'T local',
  errpt: 'd H,e 0101000000,j AAAAAAAA,k 9DBCFDEE,s 0101000060,J X,K REBOOT_ID,N x,T PERM,K ERRLOG_ON',
  su: 'c pwd',
  xargs: 'I x',
  nmon: 'F f,m d,c 2',
  ipcrm:
    "m $(ipcs -m | awk '/^m/ { id = $2 } END { print id }'),M $(ipcs -m | awk '/^m/ { id = $3 } END { print id }')",
  bootinfo: 's hdisk0',
  bosboot: 'd /dev/hdisk0',
  chclass: 'm hardmax=20',
  mkclass: 'm hardmax=20',
  chdev: 'l sys0,a maxuproc=500',
  chfs: 'a options=cio,d options',
  chps: 'a y,c 8',
  mkps: 'c 8',
  lsattr: 'l sys0,a realmem,F value',
  lsdev: 'c disk,l sys0,F name,S d',
  lsfs: 'v jfs',
  lsps: 't lv,t nfs',
  lssrad: 's 0',
  lvmo: 'v datavg,o pv_pbuf_count=1024',
  mount: 'o remount\\,rbr',
  rmss: 'c 1900,d 4,f 2040,n 2,o /tmp/r,s 2044',
  swap: 'a /dev/paging00,d /dev/paging01',
  tunchange: 'f t,t vmo,o maxfree=3000,m nextboot',
  tuncheck: 'f t',
  tunrestore: 'f t',
  tunsave: 'f n,F t',
  dump: 'X 32_64',
  ldedit: 'b maxdata:0x10000000',
  lssec: 'f $L,s default,a data',
  chsec: 'f $L,s app,a data=9999',
};
/** Other names for a command above, and those that need a terminal. */
const NOT_TRIED = 'egrep fgrep nawk topas_nmon lsconf view vi topas'.split(' ');
/** Flags that rightly change nothing here, and why. */
const EXCUSED: Record<string, string> = {
  'df -i, lsdev -C, lsfs -a, lsfs -l, lsps -l, svmon -G, svmon -u, uname -s': 'it asks for what is done anyway',
  'lparstat -c, vmstat -c': 'this machine is not expanded',
  'chps -t, mkps -t, rmps -t': 'there is one type of paging space',
  'svmon -e': 'there are no subclasses',
  'amepat -P, amepat -R, sar -f, sar -o': 'they work in pairs, which manual-lines.test.ts tries',
  'chlv -x, date -u, iostat -R': 'script-tools.test.ts sets the scene for it',
  'fuser -f, fuser -x, touch -f, touch -m': 'it asks for what is done anyway, with a file like these',
  'cat -u': 'nothing is buffered',
  'cp -f, mv -f': 'nothing would prompt',
  'cp -p': 'a file has no mode or owner to keep',
  'lslpp -I, lslpp -a': 'each fileset has one level, and its name is no pattern',
  'lslv -L, lspv -L, lsvg -L, procmap -F': 'nothing else holds the lock',
  'lsvg -o': 'every volume group is varied on',
  'mpstat -w': 'it keeps rows whole on a narrow screen, and they always are',
  'bosboot -d': 'there is one boot disk',
  'dump -X': 'it only refuses a program of the other width',
  'tuncheck -p': 'it only refuses more files',
  'hostname -s': 'this name has no domain',
  'oslevel -q': 'the only level that is known is the one installed',
  'id -r': 'the real user is the effective one',
  'nfso -F, no -F, raso -F, nfso -y, no -y, raso -y':
    'none of their tunables here is restricted, so nothing is hidden or asked',
  'reboot -q, shutdown -F': 'there is nobody to warn or wait for',
  'wlmcntrl -a': 'it is the default mode',
  'wlmcntrl -u': "a class's changes apply at once",
  'who -m': 'there is one login',
};

const LETTERS = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';

/** Each flag that a command takes, in the ways to write it. Flags are read in order, so none of these runs it. */
async function flagsOf(aix, name) {
  const refused = async (words) => (await aix.run(`${name} ${words}`, { input: '' })).stderr.match(/flag: (.*)/)?.[1];
  const flags = new Map<string, string[]>();
  if ((await refused('-%')) !== '%') return flags;
  for (const letter of LETTERS) {
    const stop = await refused(`-${letter} --probe -%`);
    const values = (VALUES[name] ?? '').split(/(?<!\\),/).filter((value) => value[0] === letter);
    if (stop === '-probe') flags.set(letter, [letter]);
    if (stop === '%') flags.set(letter, values.length ? values : [`${letter} 1`]);
  }
  return flags;
}

test('every flag changes something, or is excused', async () => {
  const aix = await boot({ level: '7.2', memory: '2G' });
  await aix.out(SETUP);
  const names = (await aix.out('ls /usr/bin /usr/sbin')).split(/\s+/).filter((name) => /^\w+$/.test(name));
  const outcomes = new Map<string, { works: boolean; text: string }>();
  const outcome = async (line, changes) => {
    if (outcomes.has(line)) return outcomes.get(line);
    const { status, stdout, stderr } = await aix.run(line, { input: '' });
    const state = changes ? (await aix.run(STATE)).stdout : '';
    if (changes || /1 [12]/.test(line)) await aix.out(RESET);
    outcomes.set(line, { works: status === 0 || stderr === '', text: [status, stdout, stderr, state].join('\n') });
    return outcomes.get(line);
  };
  const matters = async (name, forms) => {
    const uses = USES[name] ?? '';
    for (const form of forms)
      for (const use of uses.replace(/^=/, '').split('|')) {
        const given = await outcome(`${name} -${form} ${use}`, uses[0] === '=');
        if (given.works && given.text !== (await outcome(`${name} ${use}`, uses[0] === '=')).text) return true;
      }
    return false;
  };
  const ignored = [];
  for (const name of names.filter((one) => !NOT_TRIED.includes(one)))
    for (const [letter, forms] of await flagsOf(aix, name))
      if (!(await matters(name, forms))) ignored.push(`${name} -${letter}`);
  const excused = Object.keys(EXCUSED).flatMap((list) => list.split(', '));
  expect(ignored.toSorted()).toEqual(excused.toSorted());
});

test("each value of svmon's -O, and each letter of ps without a dash, changes something", async () => {
  const aix = await boot({ level: '7.2', memory: '2G' });
  await aix.out(SETUP);
  const differs = async (plain, given) => (await aix.out(plain)) !== (await aix.out(given));
  const ignored = [];
  const forms = ['-P', '-P -O segment=on', '-U', '-G', '-D 0'].map((form) => `svmon ${form} -O unit=page`);
  for (const word of OPTION_WORDS.filter((one) => !one.endsWith('=off'))) {
    let changes = false;
    for (const form of forms)
      changes ||= (await aix.run(`${form},${word}`)).status === 0 && (await differs(form, `${form},${word}`));
    if (!changes) ignored.push(word);
  }
  for (const letter of 'uxvgwelc')
    if (!(await differs('ps a', `ps a${letter}`)) && !(await differs('ps gu', `ps gu${letter}`))) ignored.push(letter);
  const defaults = ['unit=page', 'sortentity=inuse', 'summary=basic', 'format=80'];
  const nothingToShow = ['summary=ame', 'summary=longame', 'subclass=on'];
  expect(ignored.toSorted()).toEqual([...defaults, ...nothingToShow].toSorted());
});
