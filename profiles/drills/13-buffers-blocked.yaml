title: A write storm once a minute
difficulty: hard
ticket: >
  Once a minute the disk under /jfs goes flat out, the index updater (indexer) stalls, and our health check complains
  about I/Os "blocked with no fsbuf". In between the disk is idle. The indexer cannot be stopped for long.
vary: { rate: [2000, 3000] }
machine:
  memory: 1G
  tunables:
    minperm%: 10
    maxperm%: 85
    maxclient%: 85
    minpgahead: 8
    maxpgahead: 128
    j2_maxPageReadAhead: 64
    minfree: 1024
    maxfree: 1280
  workloads:
    - writer name=indexer size=500M rate={rate}K fs=jfs pattern=random
    - heap name=agent size=4M touch=10 request=none
setup: sleep 130
budget: { noRestart: [agent], changes: 3, par: 1 }
hints:
  - Watch fo in vmstat -I 5 for a minute. Which daemon runs that often?
  - The blocked lines of vmstat -v count from boot. Which of them grow?
  - Either have more buffers, or let fewer modified pages pile up. Read ioo -h maxrandwrt.
cause: [buffers-blocked]
solution:
  commands: ioo -p -o maxrandwrt=32
  why: >
    Random writes stay in memory until syncd writes them all at once, which takes more buffers than there are. With
    random write-behind they go out as they are made. Raising pv_min_pbuf and numfsbufs, and remounting, works too.
cures:
  - ioo -p -o maxrandwrt=128
  - |
    ioo -p -o numfsbufs=65536 -o pv_min_pbuf=65536
    sim stop indexer; umount /jfs; mount /jfs
    sim start writer name=indexer size=500M rate={rate}K fs=jfs pattern=random
  - ioo -o maxrandwrt=64
wrong:
  commands: ioo -o numfsbufs=4096
  why: numfsbufs applies only at the next mount, and the disk's pbufs run out as well.
check:
  settle: 70
  seconds: 120
  goals: [{ figure: mean, of: indexer, atMost: 2.5 }, { figure: blocked, atMost: 1 }]
  mustRun: { indexer: 80 }
