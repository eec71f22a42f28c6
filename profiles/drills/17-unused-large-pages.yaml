title: Large pages, and still it pages
difficulty: medium
ticket: >
  We set large pages aside for the database (db), as its install guide says, and it has paged ever since. It cannot be
  restarted this week.
vary: { sga: [1500, 1550] }
machine:
  level: "7.3"
  memory: 4G
  pagingSpace: 4G
  diskSpeed: 0.3
  tunables:
    lgpg_size: 16777216
    lgpg_regions: 100
    minperm%: 2
    maxperm%: 97
    maxclient%: 97
    maxpgahead: 64
    j2_maxPageReadAhead: 64
    lru_file_repage: 1
    maxrandwrt: 48
    minfree: 1024
    maxfree: 1280
    j2_minPageReadAhead: 4
  workloads:
    - database name=db size={sga}M users=8 touch=1500
    - heap name=agent size=4M touch=10 request=none
    - writer name=journal size=16M rate=200K pattern=random fs=jfs request=none
setup: sleep 30
budget: { noRestart: [agent], changes: 2, par: 2 }
hints:
  - vmstat -l shows large pages in use (alp) and free (flp).
  - svmon -C oracle shows which page size the SGA got.
cause: [pinned-high]
solution:
  commands: vmo -p -o lgpg_regions=0 -o lgpg_size=0
  why: >
    The database never asked for the large pages, so its SGA took ordinary ones as well. Until it can be restarted to
    use them, give them back.
cures:
  - vmo -p -o lgpg_regions=0
  - vmo -p -o lgpg_regions=16 -o lgpg_size=16777216
  - sim stop db; sim start database name=db size={sga}M users=8 touch=1500 psize=16M
wrong:
  commands: vmo -o lgpg_regions=110 -o lgpg_size=16777216
  why: None of them is in use, so more only leaves less for the rest.
check:
  settle: 150
  settleBefore: 10
  seconds: 30
  goals: [{ figure: p95, of: db, atMost: 35 }, { figure: po, atMost: 5 }]
  mustRun: { db: 50 }
