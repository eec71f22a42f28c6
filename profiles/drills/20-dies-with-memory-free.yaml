title: Out of memory, with most of it free
difficulty: medium
ticket: >
  Since the price list grew to {list} MB, the feed agent dies with "not enough memory", and the pricing server logs the
  same and hangs. The vendor says to buy more memory. Both must run (agent, pricing), and the export must keep its pace.
vary: { list: [270, 320] }
machine:
  level: "7.2"
  memory: 4G
  diskSpeed: 0.25
  tunables:
    maxpgahead: 64
    minpgahead: 4
    maxfree: 1216
    j2_maxPageReadAhead: 256
    lru_file_repage: 1
    minperm%: 2
    maxperm%: 95
    maxclient%: 95
  workloads:
    - heap name=pricing bits=32 size={list}M grow=100M touch=1000 enomem=stay
    - heap name=agent bits=32 size={list}M grow=100M touch=200
    - reader name=export size=4G rate=22M fs=jfs
setup: sleep 20
budget: { memory: 1G, changes: 5, par: 2 }
cause: [data-limit]
hints:
  - svmon -G shows plenty free. At what size has pricing stopped? See ps gv.
  - svmon -P says whether a process is 64-bit. How large is one segment of a 32-bit program?
  - LDR_CNTRL=MAXDATA or ldedit -bmaxdata gives it more segments, from its next start (sim restart).
solution:
  commands: |
    LDR_CNTRL=MAXDATA=0x80000000 sim restart pricing
    LDR_CNTRL=MAXDATA=0x80000000 sim restart agent
  why: >
    Both are 32-bit programs, whose data and stack share one segment of 256 MB, however much memory is free. MAXDATA
    sets more segments aside for data. ldedit writes it into the program, where it outlasts a reboot.
cures:
  - for p in pricing agent; do ldedit -bmaxdata:0x40000000 $p; sim restart $p; done
  - for p in pricing agent; do LDR_CNTRL=MAXDATA=0xD0000000@DSA sim restart $p; done
  - export LDR_CNTRL=MAXDATA=0x20000000; sim restart pricing; sim restart agent
wrong:
  commands: sim memory +1G; sim restart pricing; sim restart agent
  why: They ran out of addresses, not of memory, and stop at the same size again.
check:
  settle: 10
  seconds: 10
  mustRun: { pricing: 90, agent: 90, export: 90 }
