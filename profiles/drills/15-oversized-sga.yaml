title: A bigger buffer pool made it slower
difficulty: medium
ticket: >
  To speed up the test database (testdb), somebody raised its SGA to {sga} MB. Now production (db) is slow as well.
  Production must keep running; the test database can be restarted at any size, or left down.
vary: { sga: [1900, 2000] }
machine:
  level: "7.2"
  memory: 4G
  pagingSpace: 4G
  diskSpeed: 0.3
  tunables:
    minperm%: 1
    maxperm%: 95
    maxclient%: 95
    lgpg_size: 16777216
    lgpg_regions: 2
    maxpgahead: 32
    j2_maxPageReadAhead: 64
    lru_file_repage: 1
  workloads:
    - database name=db size=1200M users=8 touch=800
    - database name=testdb size={sga}M users=8 touch=1500
    - heap name=agent size=4M touch=10 request=none
setup: sleep 28
budget: { noRestart: [agent], stop: [testdb], changes: 2, par: 1 }
hints:
  - Compare virtual with size in svmon -G.
  - svmon -P counts an SGA once for each process. ipcs -bm counts it once.
cause: [overcommitted]
solution:
  commands: sim stop testdb; sim start database name=testdb size=500M users=4
  why: >
    The two SGAs and the kernel need more than there is. A buffer pool that is paged out is slower than the disk that
    it was meant to spare.
cures:
  - sim stop testdb
  - sim stop testdb; sim start database name=testdb size=256M users=8 touch=1500
  - sim stop testdb; sim start database name=testdb size=900M users=8
wrong:
  commands: vmo -o v_pinshm=1
  why: Pinning only decides who is paged out instead.
check:
  settle: 150
  settleBefore: 10
  seconds: 30
  goals: [{ figure: p95, of: db, atMost: 30 }, { figure: po, atMost: 5 }]
  mustRun: { db: 50 }
