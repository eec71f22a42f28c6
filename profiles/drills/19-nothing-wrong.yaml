title: Monitoring says memory is 99% used
difficulty: easy
ticket: >
  The new monitoring tool pages us every night: memory is 99% used on this box, and lrud is busy. No user has
  complained yet. Please do whatever is needed. The database (db) and the backup must keep running.
vary: { sga: [900, 1200] }
machine:
  level: "7.2"
  memory: 4G
  tunables:
    minperm%: 2
    maxperm%: 95
    maxclient%: 95
    j2_maxPageReadAhead: 256
    maxfree: 1216
    maxpgahead: 16
    lgpg_size: 16777216
    lgpg_regions: 2
    lru_file_repage: 1
  classes: [{ name: batch, limit: 80 }]
  workloads:
    - database name=db size={sga}M users=8
    - backup rate=60M
    - heap name=agent size=4M touch=10 request=none
setup: wlmcntrl; sleep 32
budget: { tuning: false, changes: 0 }
hints:
  - Are pi and po above zero in vmstat?
  - How much of what is in use is file cache? See vmstat -v.
cause: [healthy]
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
  goals: [{ figure: p95, of: db, atMost: 12 }, { figure: po, atMost: 5 }]
  mustRun: { db: 90, backup: 90 }
