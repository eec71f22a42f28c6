title: Builds fail with "cannot fork"
difficulty: hard
ticket: >
  Since the build went parallel, compilers die at random and scripts say that there is not enough memory. It may be
  slow, but it has to finish, and so does the application (app).
vary: { jobs: [9, 10] }
machine:
  level: "7.2"
  memory: 2560M
  pagingSpaces: [{ name: hd6, size: 128M }]
  tunables:
    minperm%: 1
    maxperm%: 95
    maxclient%: 95
    minpgahead: 4
    maxpgahead: 16
    j2_maxPageReadAhead: 64
    lru_file_repage: 1
  workloads:
    - heap name=app size=600M touch=200 sigdanger=yes
    - build jobs={jobs} size=70M life=6 sigdanger=yes
    - heap name=agent size=2M touch=0 request=none
setup: sleep 70
budget: { noRestart: [agent], changes: 2, par: 1 }
hints:
  - Read errpt, and lsps -s.
  - If a command cannot fork, try it again.
  - lsvg rootvg shows how many partitions are free.
cause: [paging-space-low, process-killed, fork-failed]
solution:
  commands: until chps -s 32 hd6; do sleep 1; done
  why: >
    The compilers together need more than memory holds, and paging space was too small to take the rest. AIX then
    refuses forks and kills the youngest process.
cures:
  - until mkps -a -n -s 16 rootvg; do sleep 1; done
  - until chps -s 8 hd6; do sleep 1; done
  - until chps -s 16 hd6; do sleep 1; done
wrong:
  commands: until vmo -o npskill=64; do sleep 1; done
  why: That only lets paging space get fuller before the killing starts.
check:
  settle: 10
  seconds: 60
  goals: [{ figure: kills, atMost: 0 }]
  tolerates: [app, build, agent, overcommitted, computational-high, paging-with-free-memory]
  mustRun: { app: 2, build: 0 }
