title: The database crawls during the backup
difficulty: easy
ticket: >
  Since we moved the backup to the afternoon, the order screens take forever. The database is about {db} MB and the
  box has 2 GB, so it can't be memory, can it? Both the database (db) and the backup have to keep running.
vary: { db: [1050, 1170], backup: [1250, 1450] }
machine:
  memory: 2G
  pagingSpace: 2G
  workloads:
    - heap name=db size={db}M touch=8000 threads=8
    - reader name=backup size={backup}M rate=60M
setup: sleep 90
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
  settle: 240
  goals: [{ figure: po, atMost: 5 }]
  mustRun: { db: 80, backup: 50 }
