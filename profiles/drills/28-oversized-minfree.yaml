title: It pages, and the free list never moves
difficulty: medium
ticket: >
  This partition was cloned from our largest server, tuning and all. The application (app) should fit with room to
  spare, and vmstat always shows memory free, yet it crawls. It has to keep running, and so does the indexer.
vary: { app: [770, 790], minfree: [72, 78] }
machine:
  level: "6.1"
  memory: 2560M
  pagingSpace: 2G
  tunables:
    minfree: "{minfree}000"
    maxfree: 80000
    j2_inodeCacheSize: 50
    j2_metadataCacheSize: 50
    maxpgahead: 16
    minperm%: 2
    maxperm%: 95
    maxclient%: 95
  workloads:
    - heap name=app size={app}M touch=4000 threads=8
    - finder name=indexer files=300000 rate=5000
    - heap name=agent size=2M touch=0 request=none
setup: sleep 30
budget: { noRestart: [agent], changes: 3, par: 2 }
cause: [free-list-oversized]
hints:
  - In vmstat 1, lrud steals while fre is large. At what length of free list does it start?
  - minfree and maxfree count for each pool and each page size. How many megabytes is that here?
  - Not all of the inherited tuning is wrong.
solution:
  commands: vmo -p -o minfree=960 -o maxfree=1088
  why: >
    minfree and maxfree were sized for a far larger machine, and lrud paged the application out to keep that memory
    empty. The small inode caches are worth keeping: the indexer would fill larger ones.
cures:
  - vmo -p -d minfree -d maxfree
  - vmo -p -o minfree=2048 -o maxfree=2560
  - vmo -o minfree=960 -o maxfree=1984
wrong:
  commands: vmo -p -d minfree -d maxfree; ioo -p -d j2_inodeCacheSize -d j2_metadataCacheSize
  why: That frees the memory, and lets the indexer's inodes pin it instead.
check:
  settle: 140
  settleBefore: 20
  seconds: 15
  goals: [{ figure: mean, of: app, atMost: 50 }, { figure: po, atMost: 5 }]
  mustRun: { app: 90, indexer: 80 }
