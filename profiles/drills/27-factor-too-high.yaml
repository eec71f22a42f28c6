title: It has 3 GB, and pages at two and a half
difficulty: hard
ticket: >
  The image archive (archive) moved to a partition with 3 GB, of which it and AIX need two and a half. Yet it pages,
  and answers are slow. The frame has 1 GB to spare. The archive has to keep running.
vary: { archive: [1000, 1060] }
machine:
  level: "7.2"
  memory: 2G
  expansion: 1.5
  pagingSpace: 3G
  tunables: { maxfree: 1216, j2_maxPageReadAhead: 256, maxpgahead: 16, lru_file_repage: 1 }
  workloads:
    - heap name=archive size={archive}M touch=12000 threads=16 compress=1.1
    - heap name=agent size=2M touch=0 request=none
setup: sleep 30
budget: { noRestart: [agent], memory: 1G, changes: 3, par: 2 }
cause: [expansion-deficit]
hints:
  - Is all of that memory real? See lparstat -i.
  - vmstat -c 5 3 shows the deficit (dxm), and svmon -G -O summary=ame how well the pages compress.
  - sim memory changes the true memory, and sim expansion the factor.
solution:
  commands: sim memory +1G; sim expansion 1
  why: >
    The 3 GB are 2 GB of true memory and an expansion factor of 1.5. Images hardly compress, so the rest was never
    there. It takes more true memory, and a factor that the data can meet.
cures:
  - sim memory +768M; sim expansion 1.1
  - sim memory +1G
  - sim memory +1G; sim expansion 1.1
wrong:
  commands: sim expansion 2
  why: A higher factor promises more, and the pages compress no better.
check:
  settle: 50
  settleBefore: 10
  seconds: 15
  goals: [{ figure: mean, of: archive, atMost: 40 }, { figure: po, atMost: 5 }]
  mustRun: { archive: 90 }
