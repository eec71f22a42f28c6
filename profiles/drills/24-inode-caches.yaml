title: Paging since the security scan
difficulty: hard
ticket: >
  An audit ran find over every file system last night. It ended hours ago, but the application (app) has crawled ever
  since. It is no larger than it was, and no process accounts for the memory that has gone. It cannot be restarted.
vary: { app: [780, 795] }
machine:
  level: "6.1"
  memory: 2560M
  pagingSpace: 2G
  tunables: { maxfree: 1216, j2_maxPageReadAhead: 256, maxpgahead: 16, minperm%: 2, maxperm%: 95, maxclient%: 95 }
  workloads:
    - heap name=app size={app}M touch=4000 threads=8 warm=yes
    - heap name=agent size=2M touch=0 request=none
setup: |
  sim start finder name=find files=300000 rate=20000
  sleep 40
  sim stop find
  sleep 20
budget: { noRestart: [app, agent], changes: 3, par: 1 }
cause: [kernel-caches-high]
hints:
  - svmon -G shows more pinned than after a boot, and svmon -P shows no owner. So the kernel has it.
  - Read /proc/sys/fs/jfs2/memory_usage.
  - Read ioo -h j2_inodeCacheSize.
solution:
  commands: ioo -p -o j2_inodeCacheSize=50
  why: >
    Each file that find visited left its inode and metadata in JFS2's caches. They are pinned, may take 14% of memory
    on 6.1, and shrink only when their ceilings are lowered.
cures:
  - ioo -p -o j2_inodeCacheSize=100 -o j2_metadataCacheSize=100
  - ioo -p -o j2_inodeCacheSize=50 -o j2_metadataCacheSize=50
  - ioo -o j2_inodeCacheSize=100
wrong:
  commands: vmo -y -o maxperm%=10 -o maxclient%=10
  why: Those limit the cache of files' contents, which is all but gone already. Inodes are kernel memory.
check:
  settle: 140
  settleBefore: 20
  seconds: 15
  goals: [{ figure: mean, of: app, atMost: 40 }, { figure: po, atMost: 5 }]
  mustRun: { app: 90 }
