title: A write storm once a minute
difficulty: hard
ticket: >
  Once a minute the disk under /jfs goes flat out, and our health check complains about I/Os "blocked with no fsbuf".
  In between it is idle. The index updater (indexer) cannot be stopped for long.
vary: { rate: [2000, 3000] }
machine:
  memory: 1G
  workloads: ["writer name=indexer size=500M rate={rate}K fs=jfs pattern=random"]
setup: sleep 130
budget: {}
hints:
  - Watch fo in vmstat -I 5 for a minute. Which daemon runs that often?
  - The blocked lines of vmstat -v count from boot. Which of them grow?
  - Either have more buffers, or let fewer modified pages pile up. Read ioo -h maxrandwrt.
solution:
  commands: ioo -p -o maxrandwrt=32
  why: >
    Random writes stay in memory until syncd writes them all at once, which takes more buffers than there are. With
    random write-behind they go out as they are made. Raising pv_min_pbuf and numfsbufs, and remounting, works too.
wrong:
  commands: ioo -o numfsbufs=4096
  why: numfsbufs applies only at the next mount, and the disk's pbufs run out as well.
check:
  settle: 70
  seconds: 120
  goals: [{ figure: blocked, atMost: 1 }]
  mustRun: { indexer: 80 }
