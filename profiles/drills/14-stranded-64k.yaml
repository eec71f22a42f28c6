title: Paging since the database was pinned
difficulty: hard
ticket: >
  The DBAs pinned the database's memory last week, so that it can never be paged. Since then the application server
  (app) pages all day, with hundreds of megabytes free. Both have to keep running.
vary: { app: [930, 950] }
machine:
  level: "6.1"
  memory: 4G
  pagingSpace: 2G
  diskSpeed: 0.3
  tunables:
    v_pinshm: 1
    minperm%: 2
    maxperm%: 95
    maxclient%: 95
    minpgahead: 4
    maxpgahead: 16
    j2_maxPageReadAhead: 64
  workloads:
    - database name=db size=1200M users=6 pin=yes psize=64K warm=yes
    - heap name=app size={app}M touch=4000 threads=8
    - heap name=agent size=4M touch=10 request=none
setup: sleep 40
budget: { noRestart: [agent], changes: 2, par: 1 }
hints:
  - Which page size is free, and which is paging? Run vmstat -P all 1 3.
  - Each page size keeps a share that cannot be pinned. Read vmo -h maxpin%.
cause: [page-size-short, paging-with-free-memory]
solution:
  commands: vmo -p -o maxpin%=98
  why: >
    Here the pinned 64 KB pages keep a fifth of their side of memory free, and a 4 KB program cannot have it. A higher
    maxpin% shrinks that reserve. Restarting the application with 64 KB pages works too. That real AIX keeps such a
    reserve is a hypothesis, drawn from one recording.
cures:
  - sim stop app; sim start heap name=app size={app}M touch=4000 threads=8 psize=64K
  - vmo -p -o maxpin%=95
  - LDR_CNTRL=DATAPSIZE=64K sim restart app
wrong:
  commands: vmo -o minperm%=1
  why: There is no file cache to give up.
check:
  settle: 300
  settleBefore: 20
  seconds: 30
  goals: [{ figure: mean, of: app, atMost: 8 }, { figure: po, atMost: 5 }]
  mustRun: { db: 80, app: 80 }
