title: Nothing we tune helps
difficulty: medium
ticket: >
  We added a second application server (app2) beside the first (app1), and both have been slow since. Three people
  have had a go at vmo. Both servers are needed, at their present size. Tell us what it takes.
vary: { size: [885, 915] }
machine:
  level: "7.3"
  memory: 3G
  pagingSpace: 2G
  tunables: { minperm%: 2, maxperm%: 95, maxclient%: 95, npswarn: 24576, lru_file_repage: 1 }
  workloads:
    - jvm name=app1 size={size}M touch=2000 collect=60
    - jvm name=app2 size={size}M touch=2000 collect=60
    - heap name=agent size=2M touch=0 request=none
setup: sleep 40
budget: { noRestart: [agent], memory: 1G, changes: 2, par: 1 }
hints:
  - Multiply avm in vmstat by 4 KB, and compare that with the size of memory.
  - Is there any file cache left to give up?
  - The machine can be given more memory while it runs; see man sim.
cause: [overcommitted]
solution:
  commands: sim memory 4G
  why: The programs use more pages than there are frames. Tuning only chooses which of them are paged out.
cures:
  - sim memory +768M
  - sim memory +1G; vmo -p -o minperm%=3
  - sim memory +512M
wrong:
  commands: vmo -o minperm%=1 -o minfree=200 -o maxfree=328
  why: That wins a few megabytes, and hundreds are missing.
check:
  settle: 120
  settleBefore: 20
  seconds: 60
  goals: [{ figure: mean, of: app1, atMost: 20 }, { figure: mean, of: app2, atMost: 20 }, { figure: po, atMost: 5 }]
  mustRun: { app1: 80, app2: 80 }
