title: Slow lookups with half the memory free
difficulty: easy
ticket: >
  The catalogue is only {file} MB, and topas shows over a gigabyte free, yet the disk never rests and lookups are
  slow. Somebody tuned this box for a database that has since moved. The lookups have to keep running.
vary: { file: [600, 800], cap: [8, 12] }
machine:
  memory: 2G
  tunables: { minperm%: 5, maxperm%: "{cap}", maxclient%: "{cap}" }
  workloads: ["reader name=lookups size={file}M rate=40M pattern=random threads=12"]
setup: sleep 60
budget: {}
hints:
  - vmstat -I 1 shows lrud at work while fre is huge. What else wakes it?
  - Compare numclient with maxclient in vmstat -v.
  - Read vmo -h strict_maxclient.
solution:
  commands: vmo -p -o maxperm%=80 -o maxclient%=80
  why: >
    JFS2 pages are client pages, and strict_maxclient makes maxclient% a hard limit on them. With the limit lifted the
    whole catalogue stays in memory. Setting strict_maxclient=0 works too.
wrong:
  commands: vmo -o maxperm%=80
  why: maxperm is the soft limit. The hard one is maxclient.
check:
  settle: 150
  goals: [{ figure: fr, atMost: 50 }]
  mustRun: { lookups: 90 }
