title: A small application pages on a 4 GB machine
difficulty: medium
ticket: >
  We took over this partition from the database team. Our application (app) needs only about {app} MB, and there is
  next to no file cache, yet it pages all day. It has to keep running.
vary: { app: [1400, 1500], regions: [70, 76] }
machine:
  level: "7.2"
  memory: 4G
  pagingSpace: 2G
  tunables: { lgpg_size: 16777216, lgpg_regions: "{regions}" }
  workloads: ["jvm name=app size={app}M touch=6000 collect=3000"]
setup: sleep 60
budget: { reboots: 1 }
hints:
  - svmon -G shows how much is pinned. Does any process account for it?
  - Look at the page sizes at the foot of svmon -G.
solution:
  commands: vmo -p -o lgpg_regions=0 -o lgpg_size=0
  why: Large pages were set aside for a database that has gone. They are pinned, and nothing else can use them.
wrong:
  commands: vmo -o maxpin%=70
  why: maxpin% limits new pinning, and frees nothing that is pinned already.
check:
  settle: 120
  goals: [{ figure: po, atMost: 5 }]
  mustRun: { app: 50 }
