title: Paging with a gigabyte free, and no WLM
difficulty: hard
ticket: >
  The replication agent (agent) was given a start script from a benchmark report, and has been far slower since. It
  pages, though over a gigabyte is free and WLM is off. You may restart it.
vary: { size: [540, 570] }
machine:
  level: "7.2"
  memory: 4G
  cpus: 16
  pagingSpace: 2G
  srads: [{ memory: 1G, cpus: 12 }, { memory: 3G, cpus: 4 }]
  tunables: { maxfree: 1216, j2_maxPageReadAhead: 256, maxpgahead: 16, lru_file_repage: 1 }
setup: |
  MEMORY_AFFINITY=MCM sim start heap name=agent size={size}M touch=4000 threads=8
  sleep 45
budget: { changes: 2, par: 1 }
cause: [pool-short, paging-with-free-memory]
hints:
  - Each memory pool has its own free list and lrud. Where is the free memory? See lssrad -av and svmon -G -O affinity=on.
  - ps eww PID shows the variables that a process was started with.
solution:
  commands: MEMORY_AFFINITY= sim restart agent
  why: >
    MEMORY_AFFINITY=MCM keeps a program's pages on its home SRAD, and this one has most of the CPUs but a quarter of the
    memory. Its pools paged while the other's lay free. Without the variable, the SRADs give pages in turn.
cures:
  - sim restart agent
  - unset MEMORY_AFFINITY; sim stop agent; sim restart agent
  - sim stop agent; sim start heap name=agent size={size}M touch=4000 threads=8
wrong:
  commands: vmo -o minfree=2000 -o maxfree=2256
  why: That makes the starved pools steal sooner, and brings them no frames from the other SRAD.
check:
  settle: 15
  seconds: 15
  goals: [{ figure: mean, of: agent, atMost: 20 }, { figure: po, atMost: 5 }]
  mustRun: { agent: 90 }
