title: The database crawls during the backup
difficulty: easy
ticket: >
  Since we moved the backup to the afternoon, the order screens take forever. The database is about {db} MB and the
  box has 2 GB, so it can't be memory, can it? Both the database (db) and the backup have to keep running.
vary: { db: [900, 980], backup: [1600, 1700] }
machine:
  memory: 2G
  pagingSpace: 2G
  tunables:
    j2_maxRandomWrite: 32
    minpgahead: 8
    maxpgahead: 128
    npswarn: 24576
    j2_maxPageReadAhead: 64
    minfree: 1024
    maxfree: 1280
  workloads:
    - database name=db size={db}M users=10 touch=800
    - reader name=backup size={backup}M rate=60M
    - writer name=journal size=100M rate=2M pattern=random request=none
    - database name=testdb size=16M users=1 touch=20 request=none
    - heap name=agent size=4M touch=10 request=none
setup: sleep 60
budget: { noRestart: [agent], changes: 4, par: 1 }
hints:
  - Run vmstat -I 1. Which pages are going out, and which are coming in?
  - Compare numperm with minperm and maxperm in vmstat -v. What may lrud steal between the two?
  - Read vmo -h lru_file_repage.
cause: [cache-pages-out-computational]
solution:
  commands: vmo -p -o lru_file_repage=0
  why: >
    The backup reads its files again and again, so file repages outnumber computational ones, and between minperm and
    maxperm lrud then takes the database's pages too. With lru_file_repage=0 it takes only file pages there. Lowering
    maxperm% and maxclient% also works, but leaves memory idle.
cures:
  - vmo -p -o lru_file_repage=0 -o minperm%=3 -o maxperm%=90 -o maxclient%=90
  - vmo -p -o maxperm%=25 -o maxclient%=25
  - vmo -p -o minperm%=5 -o maxperm%=20 -o maxclient%=20
  - vmo -o lru_file_repage=0 -o minperm%=5
wrong:
  commands: vmo -o minfree=2000 -o maxfree=2128
  why: That changes when lrud starts, and not what it steals.
check:
  settle: 120
  settleBefore: 10
  goals: [{ figure: p95, of: db, atMost: 80 }, { figure: po, atMost: 5 }]
  tolerates: [cache-capped]
  mustRun: { db: 70, backup: 90 }
