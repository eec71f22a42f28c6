title: It is slow, and it must be the memory
difficulty: medium
ticket: >
  The order service (orders) has been slow since this morning. Only a few megabytes are free, so the vendor wants
  another gigabyte, which you may add. Orders and the monitoring agent must keep running. Whatever else runs there was
  left by a contractor.
vary: { orders: [380, 440] }
machine:
  level: "7.2"
  memory: 2560M
  cpus: 2
  tunables:
    minperm%: 2
    maxperm%: 95
    maxclient%: 95
    lru_file_repage: 1
    maxpgahead: 16
    j2_maxPageReadAhead: 64
  workloads:
    - heap name=orders size={orders}M touch=2000 cpu=60 request=50 threads=4 warm=yes
    - heap name=agent size=4M touch=10 request=none
setup: |
  sim start backup rate=100M; sleep 15; sim stop backup
  sim start heap name=parser size=8M touch=40000 cpu=40 threads=6 request=none; sleep 25
budget: { memory: 1G, stop: [parser], noRestart: [agent], changes: 2, par: 1 }
hints:
  - Are pi and po above zero in vmstat? Now read its r, us and id columns.
  - Who has the CPUs? See topas, or ps aux.
cause: [healthy]
solution:
  commands: sim stop parser
  why: >
    Its memory is well: a short free list is normal once files have been read, and nothing pages. The contractor's
    parser is in a loop, with more threads than there are CPUs, and each order waits behind them in the run queue.
cures:
  - kill $(ps -eo pid,comm | awk '$2 == "parser" { print $1 }')
wrong:
  commands: sim memory +1G
  why: Nothing was waiting for memory, so the run queue is as long as ever.
check:
  settle: 10
  seconds: 20
  goals: [{ figure: mean, of: orders, atMost: 8 }, { figure: po, atMost: 5 }]
  mustRun: { orders: 90 }
