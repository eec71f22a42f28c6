title: A small application pages on a 4 GB machine
difficulty: medium
ticket: >
  We took over this partition from the database team. Our application (app) needs only about {app} MB, and there is
  next to no file cache, yet it pages all day. It has to keep running.
vary: { app: [1400, 1450], regions: [84, 88] }
machine:
  level: "6.1"
  memory: 4G
  pagingSpace: 2G
  tunables:
    lgpg_size: 16777216
    lgpg_regions: "{regions}"
    minperm%: 1
    maxperm%: 95
    maxclient%: 95
    maxpgahead: 16
    j2_maxPageReadAhead: 64
    maxrandwrt: 48
    minfree: 1024
    maxfree: 1280
    j2_minPageReadAhead: 4
  workloads:
    - jvm name=app size={app}M touch=2000 collect=60
    - heap name=agent size=4M touch=10 request=none
    - writer name=journal size=16M rate=200K pattern=random fs=jfs request=none
setup: sleep 40
budget: { noRestart: [agent], reboots: 1, changes: 2, par: 2 }
hints:
  - svmon -G shows how much is pinned. Does any process account for it?
  - Look at the page sizes at the foot of svmon -G.
cause: [pinned-high]
solution:
  commands: vmo -p -o lgpg_regions=0 -o lgpg_size=0
  why: Large pages were set aside for a database that has gone. They are pinned, and nothing else can use them.
cures:
  - vmo -p -o lgpg_regions=0
  - vmo -p -d lgpg_regions -d lgpg_size; reboot
  - vmo -o lgpg_regions=8 -o lgpg_size=16777216
wrong:
  commands: vmo -o maxpin%=70
  why: maxpin% limits new pinning, and frees nothing that is pinned already.
check:
  settle: 180
  settleBefore: 20
  seconds: 60
  goals: [{ figure: mean, of: app, atMost: 20 }, { figure: po, atMost: 5 }]
  mustRun: { app: 80 }
