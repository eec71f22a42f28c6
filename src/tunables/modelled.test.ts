// Each tunable that the help calls modelled is changed, and the machine must then behave differently.

import { expect, test } from 'vitest';
import { boot } from '../../scripts/testing/aix.ts';
import { someOf } from '../../scripts/testing/effort.ts';
import { scratchFile } from '../../scripts/testing/scratch.ts';
import { catalogue, findTunable, needsBoot } from './catalogue.ts';
import { modellingOf } from './help.ts';
import { LEVEL_NAMES } from './levels.ts';

const STREAM = 'sim start heap size=140M touch=2000; sim start reader size=180M rate=60M';
const LEAK = 'sim start leak rate=20M';
const THRASH = `for name in a b c d; do sim start heap size=80M touch=5000 name=$name; done; sleep 60`;
const CONTROLLED = `schedo -o v_repage_hi=6; ${THRASH}`;
const read = (fs) => `sim start reader size=2G rate=1G fs=${fs}`;
const write = (fs, rest) => `sim start writer size=100M fs=${fs} ${rest}`;
const flood = (fs) =>
  `umount /${fs === 'jfs' ? 'jfs' : 'data'}; mount /${fs === 'jfs' ? 'jfs' : 'data'}; ${write(fs, 'rate=2G')}`;

/** A heap is pushed out by another, which then ends, so that its pages come back. */
const RETURNING = (write) =>
  `sim start heap size=100M touch=1000 write=${write}%; sim start heap size=220M touch=90000 name=hog; sleep 12; sim stop hog; sleep 40`;
const thresholds = (least, most) => (name) =>
  `vmo -o ${name}min=${least} -o ${name}max=$(( $(vmo -o ${name}max | cut -d= -f2) > ${most} ? 39000 : ${most} ))`;
const [BELOW, ALWAYS] = [thresholds(30000, 30001), thresholds(38000, 38999)];
const STRANDED =
  'vmo -o minperm%=20; sim start heap size=300M touch=20; sleep 5; sim start reader size=4G rate=100M; sleep 20';
const EXPANDING = 'sim start heap size=100M; sim start heap name=big size=250M';
/** These need 64 KB pages, and so a full system. */
const FULL = /(?<!ame_m)psize|pspa|numperm_global/;

const [OUTS, PAGED, INS, REQUESTS] = ['page outs', 'paging space page outs', 'page ins', 'device interrupts'];

/** The change, what then runs, the figure to watch, and which way it must move. */
const CASES = {
  ame_maxfree_mem: ['200000000', `${EXPANDING}; sleep 10; sim stop big`, 'compressed pool', 'up'],
  ame_min_ucpool_size: ['80', EXPANDING, 'compressed pool', 'down'],
  ame_minfree_mem: ['24000000', 'sim start heap size=245M', 'compressed pool', 'up'],
  ame_mpsize_support: ['1', 'sim start heap size=9M psize=64K', 'workloads', 'up'],
  cpu_scale_memp: ['4', '', 'memory pools', 'up'],
  defps: ['0', 'sim start heap size=50M', 'blocks', 'up'],
  lgpg_regions: ['4 -o lgpg_size=16777216', '', 'lruable pages', 'down'],
  lgpg_size: ['16777216 -o lgpg_regions=2', '', 'pinned pages', 'up'],
  low_ps_handling: ['2', `${LEAK} sigdanger=yes`, 'workloads', 'down'],
  lru_file_repage: ['0', STREAM, PAGED, 'down'],
  lrubucket: [
    '65536',
    'sim memory 1G; dd if=/data/big of=/dev/null bs=1m count=850',
    'pages examined by clock',
    'down',
  ],
  'maxclient%': ['30', read('jfs2'), 'client pages', 'down'],
  maxfree: ['9000', `${read('jfs')}; sleep 5; sim stop all; sim start heap size=5M`, 'free pages', 'up'],
  'maxperm%': ['25 -o maxclient%=25', STREAM.replace('60M', '60M fs=jfs'), PAGED, 'down'],
  'maxpin%': ['30', 'sim start heap size=100M pin=yes', 'pinned pages', 'down'],
  memplace_data: ['1', 'sim start heap size=60M', 'used away', 'down'],
  memplace_shm_named: ['1', 'sim start database size=60M users=1', 'used away', 'down'],
  memplace_unmapped_file: ['1', 'sim start reader size=60M rate=20M', 'used away', 'down'],
  mempools: ['3', '', 'memory pools', 'up'],
  minfree: ['8', 'vmo -o strict_maxclient=0; sim start reader size=2G rate=100M', 'free frame waits', 'up'],
  'minperm%': ['3', 'sim start heap size=200M touch=2000; sim start reader size=2G rate=60M', PAGED, 'down'],
  nokilluid: ['1000', LEAK, 'workloads', 'up'],
  npsassert: ['1', `sim start heap size=1M; ${LEAK}`, 'workloads', 'down'],
  npskill: ['30000', 'sim start heap size=280M', 'workloads', 'down'],
  pacefork: ['100', `vmo -o nokilluid=1000; ${LEAK}`, 'seconds to fail', 'up'],
  npswarn: ['30000', 'sim start heap size=280M', 'sigdangers', 'up'],
  kernel_heap_psize: ['4096', '', '64K frames', 'down'],
  kernel_psize: ['4096', '', '64K kernel segments', 'stops'],
  npsrpgmax: ['39000', `${BELOW('npsrpg')} -o rpgcontrol=1; ${RETURNING(100)}`, 'blocks', 'down'],
  npsrpgmin: ['38000 -o npsrpgmax=39000', `vmo -o rpgcontrol=1; ${RETURNING(100)}`, 'blocks', 'down'],
  npsscrubmax: ['39000', `${BELOW('npsscrub')} -o rpgcontrol=0 -o scrub=1; ${RETURNING(100)}`, 'blocks', 'down'],
  npsscrubmin: ['38000 -o npsscrubmax=39000', `vmo -o rpgcontrol=0 -o scrub=1; ${RETURNING(100)}`, 'blocks', 'down'],
  numperm_global: ['0', STRANDED, PAGED, 'down'],
  rpgclean: ['1', `${ALWAYS('npsrpg')}; ${RETURNING(0)}`, 'blocks', 'down'],
  rpgcontrol: ['0', RETURNING(100), 'blocks', 'up'],
  scrub: ['1', `${ALWAYS('npsscrub')} -o rpgcontrol=0; ${RETURNING(100)}`, 'blocks', 'down'],
  scrubclean: ['1', `${ALWAYS('npsscrub')} -o scrub=1; ${RETURNING(0)}`, 'blocks', 'down'],
  vmm_default_pspa: ['-1', 'sim start jvm size=400M', '64K frames', 'down'],
  vmm_mpsize_support: ['0', '', '64K frames', 'stops'],
  page_steal_method: [
    '1',
    'sim start heap size=150M; sim start reader size=2G rate=60M',
    'pages examined by clock',
    'up',
  ],
  strict_maxclient: ['0', read('jfs2'), 'client pages', 'up'],
  strict_maxperm: ['1', read('jfs'), 'file pages', 'down'],
  v_pinshm: ['1', 'sim start heap size=50M shm=yes', 'pinned pages', 'up'],
  j2_dynamicBufferPreallocation: [
    '256',
    flood('jfs2'),
    'external pager filesystem I/Os blocked with no fsbuf',
    'stops',
  ],
  j2_inodeCacheSize: ['1000', 'sim start finder files=200000', 'pinned pages', 'up'],
  j2_metadataCacheSize: ['1000', 'sim start finder files=200000', 'pinned pages', 'up'],
  j2_maxPageReadAhead: ['4', read('jfs2'), INS, 'down'],
  j2_maxRandomWrite: ['32', write('jfs2', 'rate=1M pattern=random'), OUTS, 'up'],
  j2_minPageReadAhead: ['0', read('jfs2'), INS, 'down'],
  j2_nBufferPerPagerDevice: ['8192', flood('jfs2'), 'external pager filesystem I/Os blocked with no fsbuf', 'stops'],
  j2_nPagesPerWriteBehindCluster: ['0', write('jfs2', 'rate=1M'), OUTS, 'stops'],
  maxpgahead: ['64', read('jfs'), INS, 'up'],
  maxrandwrt: ['32', write('jfs', 'rate=1M pattern=random'), OUTS, 'up'],
  minpgahead: ['0', read('jfs'), INS, 'down'],
  numclust: ['16', write('jfs', 'rate=1M'), REQUESTS, 'down'],
  numfsbufs: ['8192', flood('jfs'), 'filesystem I/Os blocked with no fsbuf', 'stops'],
  pv_min_pbuf: ['8192', flood('jfs2'), 'pending disk I/Os blocked with no pbuf', 'stops'],
  v_exempt_secs: ['1000', CONTROLLED, INS, 'up'],
  v_min_process: ['4', CONTROLLED, INS, 'up'],
  v_repage_hi: ['6', THRASH, INS, 'down'],
  v_repage_proc: ['0', CONTROLLED, INS, 'up'],
  v_sec_wait: ['1000', `${CONTROLLED}; sleep 100`, INS, 'down'],
};

const TWO_SRADS =
  '{ level: "5.3", memory: 256M, cpus: 8, srads: [{ memory: 128M, cpus: 4 }, { memory: 128M, cpus: 4 }] }';

const PROBES = {
  'used away': "svmon -G -O affinity=on | awk '$1 == 1 { print $3 }'",
  'compressed pool': "vmstat -c | awk 'END { print $5 }'",
  'seconds to fail': 'was=$SECONDS; vmstat 2>/dev/null; echo $((SECONDS - was))',
  blocks: "svmon -G | awk '/pg space/ { print $4 }'",
  '64K frames': `vmstat -P all | awk '$1 == "64K" { n = $2 } END { print n + 0 }'`,
  '64K kernel segments': "svmon -P 1 | awk '/kernel segment +m/ { n++ } END { print n + 0 }'",
};

test('every modelled tunable has a case here', () => {
  const modelled = LEVEL_NAMES.flatMap((level) =>
    catalogue(level).filter((tunable) => modellingOf(tunable) === 'modelled'),
  );
  expect([...new Set(modelled.map(({ name }) => name))].sort()).toEqual(Object.keys(CASES).sort());
});

test.each(someOf(Object.entries(CASES)))(
  '%s changes what the machine does',
  async (name, [value, load, figure, direction]) => {
    const level = FULL.test(name) ? '7.1' : findTunable('5.3', name) ? '5.3' : '7.3';
    const tunable = findTunable(level, name);
    const change = `${tunable.command} -o ${name}=${value}${needsBoot(tunable) ? ' -r -y; reboot' : ''}`;
    const [before, after] = await Promise.all(
      [':', change].map(async (first) => {
        const aix = await boot({
          level,
          memory: FULL.test(name) ? '2G' : '256M',
          pagingSpace: load.includes('leak') || /^(nps|rpg|scrub)/.test(name) ? '160M' : '1G',
          cpus: 8,
          machine: name.startsWith('memplace') ? scratchFile('two.yaml', TWO_SRADS) : undefined,
          expansion: name.startsWith('ame_') ? 2 : undefined,
        });
        await aix.out(first);
        await aix.run(`${load || ':'}; sleep ${load.includes('G') && !load.includes('heap') ? 5 : 40}`);
        const { workloads, sigdangers } = await aix.json('sim status --json');
        if (figure === 'workloads' || figure === 'sigdangers')
          return figure === 'workloads' ? workloads.length : sigdangers;
        return PROBES[figure] ? Number(await aix.out(PROBES[figure])) : (await aix.totals())[figure];
      }),
    );
    if (direction === 'up') expect(after).toBeGreaterThan(before * 1.1);
    else expect(after).toBeLessThan(before * 0.9);
    if (direction === 'stops') expect(after).toBe(0);
  },
);
