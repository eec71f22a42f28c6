title: The database crawls during the backup
difficulty: easy
ticket: >
  Since we moved the backup to the afternoon, the order screens take forever. The database is about {db} MB and the
  box has 2 GB, so it can't be memory, can it? Both the database (db) and the backup have to keep running.
vary: { db: [900, 980], backup: [1600, 1700] }
machine:
  memory: 2G
  pagingSpace: 2G
  workloads:
    - database name=db size={db}M users=10 touch=800
    - reader name=backup size={backup}M rate=60M
setup: sleep 90
budget: { changes: 4, par: 1 }
hints:
  - Run vmstat -I 1. Which pages are going out, and which are coming in?
  - Compare numperm with minperm and maxperm in vmstat -v. What may lrud steal between the two?
  - Read vmo -h lru_file_repage.
solution:
  commands: vmo -p -o lru_file_repage=0
  why: >
    The backup reads its files again and again, so file repages outnumber computational ones, and between minperm and
    maxperm lrud then takes the database's pages too. With lru_file_repage=0 it takes only file pages there. Lowering
    maxperm% and maxclient% also works, but leaves memory idle.
wrong:
  commands: vmo -o minfree=2000 -o maxfree=2128
  why: That changes when lrud starts, and not what it steals.
check:
  settle: 120
  goals: [{ figure: p95, of: db, atMost: 60 }, { figure: po, atMost: 5 }]
  tolerates: [cache-capped]
  mustRun: { db: 20, backup: 90 }
