// Causes of drawn incidents that lie in how a program was started or ended, and that no tunable cures.
import { CAPABILITIES } from '../diagnosis/start-rules.ts';
import { ANY, answers, type Cause, MODERN, megabytes, NO_PAGING } from './scene.ts';

const AIX_7 = ['7.1', '7.2', '7.3'] as const;
const outOfMemory = (name: string): string => `The job ${name} says that it is out of memory, and hangs.`;

export const PROGRAM_CAUSES: Cause[] = [
  {
    finding: 'data-limit',
    variant: '32 bits',
    levels: ANY,
    tunable: false,
    plant: ({ room, app, between, job }) => {
      const name = job();
      const size = megabytes(between(270, 330));
      return {
        workloads: [app(0.3 * room), `heap name=${name} bits=32 size=${size} grow=100M touch=500 enomem=stay`],
        paced: [name],
        par: 1,
        symptom: outOfMemory(name),
        fix: `LDR_CNTRL=MAXDATA=0x80000000 sim restart ${name}`,
        why: 'It is a 32-bit program, which without a MAXDATA has one segment of 256 MB for its data.',
      };
    },
  },
  {
    finding: 'data-limit',
    variant: 'an old login',
    levels: ANY,
    tunable: false,
    plant: ({ room, app, between, job }) => {
      const name = job();
      const start = `sim start heap name=${name} bits=64 size=${megabytes(between(160, 240))} grow=100M touch=500 enomem=stay`;
      return {
        workloads: [app(0.3 * room)],
        setup: `su - oracle -c '${start}'; sleep 5; chuser data=-1 oracle`,
        started: [name],
        paced: [name],
        par: 1,
        symptom: `${outOfMemory(name)} Its user's limit has been raised.`,
        fix: `su - oracle -c 'sim restart ${name}'`,
        why: 'A process keeps the limits of the login that started it, and this one began with 128 MB.',
      };
    },
  },
  {
    finding: 'leak',
    variant: 'shared memory',
    levels: MODERN,
    tunable: false,
    alone: true,
    plant: ({ room, memory, app, between }) => ({
      workloads: [
        app(0.2 * room),
        `reader name=lookups size=${megabytes(memory * between(0.15, 0.16))} rate=20M pattern=random threads=16`,
      ],
      setup: [
        `sim start database name=test size=${megabytes(0.8 * room + 150 - 0.1 * memory)} users=1 warm=yes; sleep 2`,
        `kill -9 $(ps -eo pid,args | awk '$2 == "ora_pmon_test" { print $1 }')`,
      ].join('\n'),
      goals: [answers('lookups', 5)],
      settle: 80,
      par: 1,
      symptom: 'Lookups are slow, and the disk never rests.',
      fix: `ipcrm -m $(ipcs -ma | awk '$1 == "m" && $9 == 0 { print $2 }')`,
      why: 'A database that was killed left its shared memory behind, and the files no longer fitted in the cache.',
    }),
  },
  {
    finding: 'pool-short',
    levels: AIX_7,
    tunable: false,
    alone: true,
    plant: ({ memory, between, job }) => {
      const name = job();
      const size = megabytes(memory * between(0.17, 0.19));
      return {
        workloads: [],
        machine: {
          cpus: 16,
          srads: [
            { memory: megabytes(memory / 4), cpus: 14 },
            { memory: megabytes((3 * memory) / 4), cpus: 2 },
          ],
        },
        setup: `MEMORY_AFFINITY=MCM sim start heap name=${name} size=${size} touch=4000 threads=8`,
        started: [name],
        goals: [answers(name, 20), NO_PAGING],
        par: 1,
        symptom: `The job ${name} has slowed to a crawl.`,
        fix: `MEMORY_AFFINITY= sim restart ${name}`,
        why: "MEMORY_AFFINITY=MCM kept its pages on one small SRAD, whose pools paged while the other's lay free.",
      };
    },
  },
  {
    finding: 'pinned-high',
    variant: 'not pinned',
    levels: AIX_7,
    tunable: false,
    alone: true,
    plant: ({ room, between }) => ({
      workloads: [
        `heap name=batch size=${megabytes(0.5 * room + between(440, 480))} touch=10000 threads=8 request=none`,
      ],
      tunables: { v_pinshm: 1 },
      setup: `su - oracle -c 'sim start heap name=db share=sga size=${megabytes(0.5 * room + 150)} shm=yes warm=yes touch=600 threads=8 request=40'`,
      started: ['db'],
      goals: [answers('db', 10)],
      tolerates: ['batch'],
      par: 2,
      symptom: 'The database (db) crawls while the batch runs, though it locks its memory. The batch is in no hurry.',
      fix: `chuser capabilities=${CAPABILITIES} oracle; su - oracle -c 'sim restart db'`,
      why: 'Its user lacked the capabilities to pin memory, and AIX then ignores the request.',
    }),
  },
  {
    finding: 'pinned-high',
    variant: 'a removal',
    levels: AIX_7,
    tunable: false,
    alone: true,
    plant: ({ memory, app, between, job }) => {
      const name = job();
      return {
        workloads: [
          app(between(140, 160)),
          `database name=${name} size=${megabytes(memory - between(2120, 2150))} users=1 touch=1 pin=yes`,
        ],
        budget: { stop: [name] },
        goals: [{ figure: 'memory', atMost: memory - 768 }, answers('app', 20)],
        par: 2,
        symptom: 'Another partition needs 768 MB of its memory, and the removal fails.',
        fix: `sim stop ${name}; sim memory -768M`,
        why: `The idle database ${name} is pinned, and a removal cannot page that out.`,
      };
    },
  },
];
