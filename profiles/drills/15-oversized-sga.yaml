title: A bigger buffer pool made it slower
difficulty: medium
ticket: >
  To speed up the test database (testdb), somebody raised its SGA to {sga} MB. Now production (db) is slow as well.
  Production must keep running; the test database can be restarted at any size, or left down.
vary: { sga: [1300, 1450] }
machine:
  level: "7.2"
  memory: 4G
  pagingSpace: 4G
  workloads:
    - database name=db size=1200M users=8 touch=800
    - database name=testdb size={sga}M users=4 touch=800
setup: sleep 40
budget: { stop: [testdb] }
hints:
  - Compare virtual with size in svmon -G.
  - svmon -P counts an SGA once for each process. ipcs -bm counts it once.
solution:
  commands: sim stop testdb; sim start database name=testdb size=500M users=4
  why: >
    The two SGAs and the kernel need more than there is. A buffer pool that is paged out is slower than the disk that
    it was meant to spare.
wrong:
  commands: vmo -o v_pinshm=1
  why: Pinning only decides who is paged out instead.
check:
  settle: 90
  seconds: 30
  goals: [{ figure: po, atMost: 5 }]
  mustRun: { db: 50 }
