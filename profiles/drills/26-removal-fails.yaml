title: The memory will not come out
difficulty: medium
ticket: >
  Another partition needs memory tonight, so this one must go down to 2560 MB. The removal fails, though the order
  service (orders) is small. A copy of the database that was restored for last year's audit (audit) has no users. The
  orders and the export must not suffer, and there is no time for a reboot.
vary: { audit: [1850, 1950], orders: [250, 300] }
machine:
  level: "7.2"
  memory: 4G
  pagingSpace: 2G
  diskSpeed: 0.25
  tunables: { v_pinshm: 1, maxpgahead: 64, minpgahead: 4, maxfree: 1216, j2_maxPageReadAhead: 256, lru_file_repage: 1 }
  workloads:
    - database name=audit size={audit}M users=1 touch=1 shm=yes
    - heap name=orders size={orders}M touch=2000
    - reader name=export size=4G rate=22M fs=jfs
    - heap name=agent size=2M touch=0 request=none
setup: sleep 15
budget: { noRestart: [agent], stop: [audit], changes: 3, par: 2 }
cause: [pinned-high]
hints:
  - Try it, with sim memory 2560M, and read why it stops.
  - A removal frees frames by stealing them. Which can never be stolen? See svmon -G, and then svmon -P -O sortentity=pin.
solution:
  commands: sim stop audit; sim memory 2560M
  why: >
    The audit database's SGA is pinned, used or not. Pinned pages cannot be paged out, so the removal stopped before
    they would pass maxpin% of what was left.
cures:
  - vmo -p -o v_pinshm=0; sim stop audit; sim memory -1536M
  - sim stop audit; sim memory -1G; sim memory -512M
  - sim stop audit; sim start database name=audit size=100M users=1 touch=1; sim memory 2560M
wrong:
  commands: vmo -o maxpin%=98; sim memory 2560M
  why: The pinned pages alone are more than 2560 MB. Raising the limit only squeezes everything else.
check:
  settle: 10
  seconds: 10
  goals: [{ figure: memory, atMost: 2560 }, { figure: p95, of: orders, atMost: 20 }]
  # lrud goes round the whole cache to find the frames for the removal.
  tolerates: [scan-heavy]
  mustRun: { orders: 90, export: 90 }
