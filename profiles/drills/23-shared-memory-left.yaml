title: Slow lookups since the database was restarted
difficulty: medium
ticket: >
  The database (db) hung this morning, so we killed it and started it again. It is fine now, but the catalogue lookups
  have been slow ever since, and their disk never rests. Storage must have a fault. Both have to keep running.
vary: { sga: [330, 350], file: [390, 410] }
machine:
  level: "7.2"
  memory: 2560M
  pagingSpace: 2G
  tunables:
    minpgahead: 4
    maxfree: 1472
    j2_maxPageReadAhead: 512
    maxpgahead: 16
    lru_file_repage: 1
    minperm%: 2
    maxperm%: 95
    maxclient%: 95
    lgpg_size: 16777216
    lgpg_regions: 2
    j2_minPageReadAhead: 4
  workloads:
    - database name=db size={sga}M users=2 warm=yes
    - reader name=lookups size={file}M rate=20M pattern=random threads=16
    - heap name=agent size=2M touch=0 request=none
setup: |
  sleep 2
  kill -9 $(ps -eo pid,args | awk '$2 == "ora_pmon_db" { print $1 }')
  sleep 1
  sim restart db
  sleep 30
budget: { noRestart: [agent], changes: 2, par: 1 }
cause: [leak]
hints:
  - How large is the file cache, and what has the rest? Compare svmon -G with svmon -C oracle.
  - In ipcs -ma, look at NATTCH.
solution:
  commands: ipcrm -m $(ipcs -ma | awk '$1 == "m" && $9 == 0 { print $2 }')
  why: >
    kill -9 gave the database no chance to remove its SGA, and the new instance made another. The old one kept its
    frames, so the catalogue no longer fitted in the cache.
cures:
  - for id in $(ipcs -ma | awk '$1 == "m" && $9 == 0 { print $2 }'); do ipcrm -m $id; done
  - sim stop db; for id in $(ipcs -m | awk '$1 == "m" { print $2 }'); do ipcrm -m $id; done; sim restart db
wrong:
  commands: sim restart db
  why: A clean stop removes the SGA that is in use, and not the one that was left.
check:
  settle: 60
  settleBefore: 10
  seconds: 15
  goals: [{ figure: mean, of: lookups, atMost: 10 }]
  mustRun: { db: 80, lookups: 90 }
