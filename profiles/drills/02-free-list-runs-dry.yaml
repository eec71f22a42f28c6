title: Everything freezes for a moment, every few seconds
difficulty: easy
ticket: >
  The old 5.2 box stutters: typing stops, then catches up. We know it's short of memory, and a replacement is on
  order. Can you stop the stutter until then? All four jobs (app, db, reports, orders) must stay up.
vary: { db: [240, 248] }
machine:
  base: ibm-minfree
  memory: 352M
  workloads:
    - heap name=app size=10M touch=2500 threads=4 cpu=32 calls=6 every=0.1 warm=yes
    - heap name=db size={db}M touch=400 hot=30% threads=3 warm=yes write=60%
    - reader name=reports size=300M pattern=random threads=8 rate=700K every=2.13
    - writer name=orders size=400M fs=jfs pattern=random threads=4 rate=2500K every=1.63
setup: sleep 60
budget: {}
hints:
  - Watch the fre and b columns of vmstat 1 for half a minute.
  - Run vmstat -s | grep 'free frame waits' twice, some seconds apart.
  - Work comes in bursts that are larger than minfree.
solution:
  commands: vmo -p -o minfree=1000 -o maxfree=1128
  why: >
    lrud starts only when 120 frames are left, and modified pages are not free until they are written. A burst empties
    the list first, and every thread that needs a frame waits. A longer list outlasts the burst.
wrong:
  commands: chps -s 16 hd6
  why: Paging space has plenty of room. It is free frames that run out.
check:
  settle: 60
  seconds: 120
  goals: [{ figure: waits, atMost: 3 }]
  mustRun: { app: 70, db: 3, reports: 40, orders: 40 }
