// On 5.2, what is left of vmtune: its flags, handed on to vmo and ioo.
import { tuningOf } from '../../machine/tuning.ts';
import { numberOf } from '../../tunables/values.ts';
import type { Command } from '../command.ts';
import { parseCall } from '../flags.ts';

const TUNABLES: Record<string, Record<string, string>> = {
  vmo: {
    ...{ p: 'minperm%', P: 'maxperm%', t: 'maxclient%', h: 'strict_maxperm', f: 'minfree', F: 'maxfree' },
    ...{ S: 'v_pinshm', M: 'maxpin%', w: 'npswarn', k: 'npskill', d: 'defps', l: 'lrubucket', n: 'nokilluid' },
    ...{ g: 'lgpg_size', L: 'lgpg_regions' },
  },
  ioo: {
    ...{ r: 'minpgahead', R: 'maxpgahead', c: 'numclust', W: 'maxrandwrt', b: 'numfsbufs', B: 'pv_min_pbuf' },
    ...{ N: 'pd_npages', s: 'sync_release_ilock', u: 'lvm_bufcnt', Z: 'j2_nBufferPerPagerDevice' },
    ...{ q: 'j2_minPageReadAhead', Q: 'j2_maxPageReadAhead', j: 'j2_nPagesPerWriteBehindCluster' },
    ...{ J: 'j2_maxRandomWrite', z: 'j2_nRandomCluster' },
  },
};
const FLAGS = Object.values(TUNABLES).flatMap((names) => Object.entries(names));

export const vmtune: Command = {
  name: 'vmtune',
  folder: '/usr/samples/kernel',
  level: '5.2',
  rootOnly: true,
  synopsis: ['[-a] [-Flag Value]...'],
  summary: "on 5.2, in /usr/samples/kernel: vmo and ioo by 5.1's flags",
  manual: `With no flag it lists the tunables, and -a shows vmstat -v. -P also lowers maxclient% if it must.
${FLAGS.map(([flag, name]) => `-${flag} ${name}`).join(', ')}.`,
  async run(context) {
    const flags = parseCall(context, `a${FLAGS.map(([flag]) => `${flag}:`).join('')}`, 'ACmTUvy');
    const maxperm = flags.value('P');
    const lowersClient = Number(maxperm) < numberOf(tuningOf(context.m), 'maxclient%');
    const given = (flag: string) => flags.value(flag) ?? (flag === 't' && lowersClient ? maxperm : undefined);
    for (const [command, names] of Object.entries(TUNABLES)) {
      const changes = Object.keys(names).flatMap((flag) =>
        given(flag) === undefined ? [] : ['-o', `${names[flag]}=${given(flag)}`],
      );
      const words = flags.tokens.length > 0 ? changes : ['-a'];
      const status = words.length > 0 ? await context.runProgram([`/usr/sbin/${command}`, ...words]) : 0;
      if (status !== 0) return status;
    }
    return flags.has('a') ? context.runProgram(['/usr/bin/vmstat', '-v']) : 0;
  },
};

const SCHEDULER: Record<string, string> = {
  ...{ h: 'v_repage_hi', p: 'v_repage_proc', m: 'v_min_process', w: 'v_sec_wait', e: 'v_exempt_secs' },
  ...{ f: 'pacefork', d: 'sched_D', r: 'sched_R', t: 'timeslice' },
};

export const schedtune: Command = {
  name: 'schedtune',
  folder: '/usr/samples/kernel',
  level: '5.2',
  rootOnly: true,
  synopsis: ['-D | [-Flag Value]...'],
  summary: "on 5.2, in /usr/samples/kernel: schedo by 5.1's flags",
  manual: `With no flag it lists the tunables, and -D resets them.
${Object.entries(SCHEDULER)
  .map(([flag, name]) => `-${flag} ${name}`)
  .join(', ')}.`,
  run(context) {
    const { tokens } = parseCall(context, `D${Object.keys(SCHEDULER).join(':')}:`, 'abcFs');
    const words = tokens.flatMap(({ flag, value }) => (flag === 'D' ? '-D' : ['-o', `${SCHEDULER[flag]}=${value}`]));
    return context.runProgram(['/usr/sbin/schedo', ...(words.length > 0 ? words : ['-a'])]);
  },
};
