title: Paging after the move to AIX 7.1
difficulty: medium
ticket: >
  We migrated from 5.3, carried all our settings across as they were, and gave the database a bigger buffer pool. Now
  it pages whenever the reports run. The vendor says 7.1 should cope. Keep db and reports running, reboots included.
vary: { db: [1000, 1080] }
machine:
  level: "7.1"
  memory: 3G
  pagingSpace: 2G
  tunables: { minperm%: 20, maxperm%: 80, maxclient%: 80 }
  workloads: ["database name=db size={db}M users=8 touch=1000", "reader name=reports size=4G rate=40M"]
setup: sleep 60
budget: { reboots: 1 }
hints:
  - How much of memory is computational? The last line of vmstat -v says.
  - vmo -F -L shows the restricted tunables too. Which differ from their defaults?
  - What may lrud steal while numperm is below minperm?
solution:
  commands: vmo -p -y -d minperm% -d maxperm% -d maxclient%
  why: >
    minperm%=20 keeps a fifth of memory for files, and the database needs more than the rest. AIX 7.1 protects programs
    with its own defaults of 3, 90 and 90.
wrong:
  commands: vmo -p -o lru_file_repage=0
  why: AIX 7.1 always acts that way already, and it makes no difference below minperm.
check:
  reboot: true
  settle: 40
  seconds: 30
  goals: [{ figure: po, atMost: 5 }]
  mustRun: { db: 80, reports: 50 }
