title: Paging space is filling up
difficulty: medium
ticket: >
  Monitoring says paging space was 1% this morning and is climbing. Last month, when it filled, AIX killed the order
  service, which had done nothing wrong. The database (db) and the order service (orders) must survive.
vary: { leak: [1500, 2200] }
machine:
  level: "7.2"
  memory: 2560M
  pagingSpace: 1G
  workloads:
    - database name=db size=250M users=4
    - leak name=agent rate={leak}K
    - jvm name=orders size=150M touch=2000 collect=600
setup: sleep 300
budget: { stop: [agent], reboots: 1 }
hints:
  - Run svmon -P -O unit=MB twice, a minute apart. Whose Virtual column grows?
  - When paging space runs out, AIX kills the youngest process, not the largest.
  - If it has killed orders already, a reboot starts everything again, the leak included.
solution:
  commands: kill $(ps -eo pid,comm | awk '$2 == "agent" { print $1 }')
  why: The agent takes new pages and never gives one back. No tunable cures a leak, so it has to go.
wrong:
  commands: chps -s 4 hd6
  why: More paging space only puts the end off.
check:
  settle: 200
  goals: [{ figure: po, atMost: 5 }, { figure: growth, atMost: 40 }]
  mustRun: { db: 80, orders: 80 }
