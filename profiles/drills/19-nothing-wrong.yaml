title: Monitoring says memory is 99% used
difficulty: easy
ticket: >
  The new monitoring tool pages us every night: memory is 99% used on this box, and lrud is busy. No user has
  complained yet. Please do whatever is needed. The database (db) and the backup must keep running.
vary: { sga: [900, 1200] }
machine:
  level: "7.2"
  memory: 4G
  workloads: ["database name=db size={sga}M users=8", "backup rate=60M"]
setup: sleep 40
budget: { tuning: false }
hints:
  - Are pi and po above zero in vmstat?
  - How much of what is in use is file cache? See vmstat -v.
solution:
  commands: ":"
  why: >
    Nothing is wrong. AIX fills spare memory with file cache, and gives it up when programs need it. Fix the alert: it
    should watch paging and computational memory.
wrong:
  commands: vmo -y -o maxperm%=20 -o maxclient%=20
  why: That makes the alert go away by leaving memory idle.
check:
  settle: 10
  seconds: 20
  goals: [{ figure: po, atMost: 5 }]
  mustRun: { db: 90, backup: 90 }
