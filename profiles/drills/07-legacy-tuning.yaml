title: Paging after the move to AIX 7.1
difficulty: medium
ticket: >
  We migrated from 5.3, carried all our settings across as they were, and gave the database a bigger buffer pool. Now
  it pages whenever the reports run. The vendor says 7.1 should cope. Keep db and reports running, reboots included.
vary: { db: [1100, 1140] }
machine:
  level: "7.1"
  memory: 3G
  pagingSpace: 2G
  diskSpeed: 0.3
  tunables:
    minperm%: 20
    maxperm%: 80
    maxclient%: 80
    j2_maxRandomWrite: 32
    minpgahead: 8
    maxpgahead: 128
    j2_maxPageReadAhead: 512
    lgpg_size: 16777216
    lgpg_regions: 2
    maxfree: 1472
  workloads:
    - database name=db size={db}M users=8 touch=1000
    - reader name=reports size=4G rate=40M
    - writer name=journal size=100M rate=2M pattern=random request=none
    - database name=testdb size=16M users=1 touch=20 request=none
    - heap name=agent size=4M touch=10 request=none
setup: sleep 45
budget: { noRestart: [agent], reboots: 1, changes: 3, par: 1 }
hints:
  - How much of memory is computational? The last line of vmstat -v says.
  - vmo -F -L shows the restricted tunables too. Which differ from their defaults?
  - What may lrud steal while numperm is below minperm?
cause: [legacy-tuning, cache-pages-out-computational]
solution:
  commands: vmo -p -d minperm%
  why: >
    minperm%=20 keeps a fifth of memory for files, and the database needs more than the rest. AIX 7.1 protects programs
    with its own default of 3. IBM advises putting maxperm% and maxclient% back to 90 as well.
cures:
  - vmo -p -y -d minperm% -d maxperm% -d maxclient%
  - vmo -p -y -o minperm%=5 -o maxperm%=90 -o maxclient%=90
  - vmo -p -o minperm%=1
wrong:
  commands: vmo -p -o lru_file_repage=0
  why: AIX 7.1 always acts that way already, and it makes no difference below minperm.
check:
  reboot: true
  settle: 40
  seconds: 30
  goals: [{ figure: p95, of: db, atMost: 20 }, { figure: po, atMost: 5 }]
  mustRun: { db: 80, reports: 50 }
