title: Everything freezes, every few seconds
difficulty: easy
ticket: >
  The old 5.2 box stutters: typing in the order screen (app) stops, then catches up. We know it's short of memory, and
  a replacement is on order. Can you stop the stutter until then? Everything on it must stay up.
vary: { db: [189, 191] }
machine:
  base: ibm-minfree
  memory: 256M
  tunables: { minperm%: 2, maxperm%: 5, maxclient%: 5, strict_maxclient: 0, minpgahead: 4 }
  workloads:
    - writer name=app size=400M rate=40K request=1 every=0.1
    - heap name=db size={db}M touch=400 hot=30% threads=3 warm=yes write=60%
    - reader name=reports size=300M pattern=random threads=8 rate=60K
    - writer name=orders size=400M fs=jfs pattern=random threads=4 rate=900K every=3.63
    - heap name=agent size=1M touch=10 request=none
setup: sleep 118
budget: { noRestart: [agent], changes: 2, par: 2 }
hints:
  - Watch the fre and b columns of vmstat 1 for half a minute.
  - Run vmstat -s | grep 'free frame waits' twice, some seconds apart.
  - Work comes in bursts that are larger than minfree.
cause: [free-list-starved]
solution:
  commands: vmo -p -o minfree=1000 -o maxfree=1128
  why: >
    lrud starts only when 120 frames are left, and modified pages are not free until they are written. A burst empties
    the list first, and every thread that needs a frame waits. A longer list outlasts the burst.
cures:
  - vmo -p -o minfree=960 -o maxfree=1088
  - vmo -p -o minfree=2000 -o maxfree=2128
  - vmo -o minfree=1000 -o maxfree=1008
  - ioo -p -o maxrandwrt=32
wrong:
  commands: chps -s 16 hd6
  why: Paging space has plenty of room. It is free frames that run out.
check:
  settle: 60
  seconds: 120
  goals: [{ figure: mean, of: app, atMost: 0.8 }, { figure: waits, atMost: 10 }]
  # The orders come in bursts at random, so a window holds more or fewer of them.
  # IBM's own example leaves a gap of 8 pages, and nothing here reads ahead. 5.2's lrud can only scan.
  tolerates: [orders, readahead-gap, scan-heavy]
  mustRun: { app: 80, db: 80, reports: 80, orders: 50 }
