// What each tunable is for, and which of them the simulation obeys.
import { lookup } from '../base/text.ts';
import { isStatic, type Tunable } from './catalogue.ts';

const MODELLED: Record<string, string> = {
  ame_maxfree_mem: 'With more than this many bytes unused, the compressed pool gives frames back.',
  ame_min_ucpool_size: 'The share of true memory that always stays uncompressed, which limits the compressed pool.',
  ame_minfree_mem: 'With fewer than this many bytes unused, the compressed pool takes more frames.',
  ame_mpsize_support: 'With 1, a machine that boots with expanded memory has 64 KB pages.',
  cpu_scale_memp: 'Logical CPUs per memory pool. The number of pools is worked out at boot.',
  defps: 'With 1, a page takes a paging-space block when first paged out. With 0, when first touched.',
  lgpg_regions: 'How many large pages to set aside. They are pinned, and leave the memory pools.',
  lgpg_size: 'The size of a large page: 16777216, or 0 for none. Set it together with lgpg_regions.',
  low_ps_handling: 'With 2, a process that handles SIGDANGER may also be killed, once no other is left.',
  lru_file_repage:
    'With 1, lrud compares repage counts while numperm is between minperm and maxperm, and takes computational pages too when files repage more. With 0, it takes only file pages while numperm is above minperm.',
  lrubucket: 'How many frames lrud scans before it returns for a second pass over them.',
  'maxclient%': 'The share of lruable memory for client pages (JFS2, NFS, compressed). At most maxperm%.',
  maxfree: 'lrud stops stealing when a free list reaches this size. Keep it above minfree by the read-ahead or more.',
  'maxperm%': 'While file pages take more than this share of lruable memory, lrud steals only file pages.',
  'maxpin%': 'The share of memory that may be pinned. A request to pin more is refused.',
  memplace_data: "With 1, a process's data comes from its home SRAD. Otherwise the SRADs give it in turn.",
  memplace_shm_named:
    'With 1, shared memory comes from the SRAD of the process that made it. Otherwise from all in turn.',
  memplace_unmapped_file:
    'With 1, file pages come from the SRAD of the process that reads them. Otherwise from all in turn.',
  mempools: 'The number of memory pools. Each has a free list and an lrud of its own.',
  minfree: 'lrud starts stealing when a free list falls below this size. Per pool, except on 5.2, where it is the sum.',
  'minperm%': 'While file pages take less than this share of lruable memory, lrud steals pages of every kind.',
  nokilluid: 'Processes with a user ID below this are spared when paging space runs out.',
  npsassert: 'With 1, running out of paging space halts the partition instead of killing a process.',
  npskill: 'With fewer free paging-space blocks than this, forks fail and the youngest process is killed.',
  pacefork: 'Clock ticks between the five more tries of a fork that lacks paging space.',
  npswarn: 'With fewer free paging-space blocks than this, every process is sent SIGDANGER.',
  npsrpgmax: 'Garbage collection at page-in stops when this many paging-space blocks are free.',
  npsrpgmin: 'Garbage collection at page-in starts when fewer paging-space blocks than this are free.',
  npsscrubmax: 'The scrubber stops when this many paging-space blocks are free.',
  npsscrubmin: 'The scrubber starts when fewer paging-space blocks than this are free.',
  numperm_global:
    "With 1, the whole machine's file cache decides what every pool steals. With 0, each pool judges its own.",
  kernel_heap_psize: "The page size of the kernel's heap: 4096, 65536, or 0 for the largest that suits.",
  kernel_psize: "The page size of the kernel's own segment: 4096, 65536, or 0 for the largest that suits.",
  rpgclean: 'With 1, garbage collection also frees the block of a page that is paged in only to be read.',
  rpgcontrol: 'When a page-in frees its block: 0 never; 1 below npsrpgmin; 2 for every write as well; 3 always.',
  scrub: 'With 1, a scrubber frees the paging-space blocks of pages that are in memory, below npsscrubmin.',
  scrubclean: 'With 1, the scrubber also frees the blocks of pages that have not changed since they came in.',
  vmm_default_pspa:
    'How eagerly 16 small pages of a mixed segment become one of 64 KB: 0 once all are referenced, 100 at the first, -1 never.',
  vmm_mpsize_support: 'With 0, the machine has no 64 KB pages. With 1, no segment mixes page sizes.',
  page_steal_method:
    "Whether lrud walks the frame table or a list for each kind of segment. IBM's 5.3 guide says that 0 means lists; its 6.1 edition says that 1 does, and so do reports from real 5.3 machines. Here each level follows its own edition, so the default means lists on both.",
  strict_maxclient: 'With 1, client pages never exceed maxclient, even while memory is free.',
  strict_maxperm: 'With 1, file pages never exceed maxperm, even while memory is free.',
  v_pinshm: 'With 1, programs may pin shared memory (`sim start heap shm=yes` asks to).',
  j2_dynamicBufferPreallocation: 'Slabs of extra JFS2 buffers. Raise it when external pager I/Os block with no fsbuf.',
  j2_inodeCacheSize: 'The inode cache may pin 2.5% of memory for each 100. Lowering it gives frames back.',
  j2_metadataCacheSize: 'The metadata cache may pin 1% of memory for each 100. Lowering it gives frames back.',
  j2_maxPageReadAhead: 'The most pages that JFS2 reads ahead of a sequential reader.',
  j2_maxRandomWrite:
    'Modified pages that a JFS2 file may hold before new ones are written at once. 0 leaves them to syncd.',
  j2_minPageReadAhead: 'The pages that JFS2 reads ahead when it first sees sequential access. 0 turns read-ahead off.',
  j2_nBufferPerPagerDevice: 'The buffers that a JFS2 file system gets when it is mounted.',
  j2_nPagesPerWriteBehindCluster:
    'JFS2 writes behind a sequential writer in runs of this many pages. 0 turns that off.',
  maxpgahead: 'The most pages that JFS reads ahead of a sequential reader.',
  maxrandwrt: 'Modified pages that a JFS file may hold before new ones are written at once. 0 leaves them to syncd.',
  minpgahead: 'The pages that JFS reads ahead when it first sees sequential access. 0 turns read-ahead off.',
  numclust: 'JFS writes behind a sequential writer in runs of this many 16 KB clusters. 0 turns that off.',
  numfsbufs: 'The buffers that a JFS file system gets when it is mounted.',
  pv_min_pbuf: 'Buffers for pending I/O on each disk. Raise it when disk I/Os block with no pbuf.',
  v_exempt_secs: 'Seconds for which load control leaves a resumed process alone.',
  v_min_process: 'Load control leaves at least this many workloads running.',
  v_repage_hi: 'The system counts as thrashing when po/fr exceeds 1 divided by this. 0 turns load control off.',
  v_repage_proc: 'A thrashing system suspends processes whose repages/faults exceeds 1 divided by this.',
  v_sec_wait: 'Seconds without thrashing before a suspended process is resumed.',
};

const DERIVED: Record<string, string> = {
  maxperm: 'maxperm% in pages.',
  maxpin: 'maxpin% in pages.',
  memory_frames: 'Real memory, in 4 KB frames.',
  minperm: 'minperm% in pages.',
  numpsblks: 'Active paging space, in 4 KB blocks.',
  pinnable_frames: 'Frames that are not pinned now.',
};

/** Tunables that are only stored, by the subject that their name shows. */
const SUBJECTS: readonly [RegExp, string][] = [
  [/^memplace|affinity/, 'keeping memory and threads near one processor'],
  [/^ame_/, 'Active Memory Expansion'],
  [/^ams_/, 'Active Memory Sharing'],
  [/aio_/, 'asynchronous I/O'],
  [/psize|lgpg|large_page|stagger|pspa|16m/, 'page sizes above 4 KB'],
  [/relalias|fork/, 'the mappings of processes that fork or map files'],
  [/^shm_|dataseg|esid|slb/, 'the layout of segments'],
  [/sem/, 'semaphores'],
  [/^lru_poll/, 'how often lrud pauses to take interrupts'],
  [/^framesets/, 'how many free lists share a memory pool'],
  [/^htabscale|pvlist|^pta_|pagecoloring/, "the hardware's page tables and caches"],
  [/^j2_/, 'the JFS2 file system'],
  [/^jfs_/, 'the JFS file system'],
  [/^vpm_|^smt|^ded_/, 'virtual processors and SMT'],
  [/lock|spin/, 'kernel locks'],
];
const BY_COMMAND = { vmo: 'the virtual memory manager', ioo: 'file and disk I/O', schedo: 'the CPU scheduler' };

export type Modelling = 'modelled' | 'derived' | 'stored';

export function modellingOf(tunable: Tunable): Modelling {
  if (lookup(DERIVED, tunable.name)) return 'derived';
  return lookup(MODELLED, tunable.name) && tunable.visibility !== 'hidden' ? 'modelled' : 'stored';
}

export function purposeOf(tunable: Tunable): string {
  if (tunable.visibility === 'hidden') return 'Accepted for the sake of old scripts; this level always acts as with 0.';
  const subject = SUBJECTS.find(([pattern]) => pattern.test(tunable.name))?.[1] ?? BY_COMMAND[tunable.command];
  const fallback = `${isStatic(tunable) ? 'Reports on' : 'Concerns'} ${subject}.`;
  return lookup(MODELLED, tunable.name) ?? lookup(DERIVED, tunable.name) ?? fallback;
}
