title: Paging space is filling up
difficulty: medium
ticket: >
  Monitoring says paging space was 1% this morning and is climbing fast. Last month, when it filled, AIX killed the
  order service, which had done nothing wrong. The database (db) and the order service (orders) must survive.
vary: { leak: [2000, 2200] }
machine:
  level: "7.2"
  memory: 2560M
  pagingSpace: 1G
  tunables: { minperm%: 2, maxperm%: 95, maxclient%: 95, maxpgahead: 32, j2_maxPageReadAhead: 64, lru_file_repage: 1 }
  workloads:
    - database name=db size=250M users=2 touch=200
    - leak name=agent rate={leak}K
    - jvm name=orders size=150M touch=400 collect=600
setup: sleep 300
budget: { stop: [agent], reboots: 1, changes: 2, par: 1 }
hints:
  - Run svmon -P -O unit=MB twice, a minute apart. Whose Virtual column grows?
  - When paging space runs out, AIX kills the youngest process, not the largest.
  - If it has killed orders already, a reboot starts everything again, the leak included.
cause: [leak]
solution:
  commands: kill $(ps -eo pid,comm | awk '$2 == "agent" { print $1 }')
  why: The agent takes new pages and never gives one back. No tunable cures a leak, so it has to go.
cures:
  - sim stop agent
  - sim stop agent; chps -s 4 hd6
  - sim stop agent; sim restart orders
wrong:
  commands: chps -s 4 hd6
  why: More paging space only puts the end off.
check:
  settle: 200
  settleBefore: 540
  goals: [{ figure: kills, atMost: 0 }, { figure: po, atMost: 5 }, { figure: growth, atMost: 40 }]
  mustRun: { db: 80, orders: 80 }
