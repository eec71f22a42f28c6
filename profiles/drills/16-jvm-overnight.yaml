title: The portal is slow every morning
difficulty: hard
ticket: >
  The first users of the portal wait for minutes each morning, and by ten all is well. It is now the middle of the
  night, and the backup is running. Make sure that tomorrow is better. Both must keep running, reboots included.
vary: { heap: [1000, 1100] }
machine:
  level: "6.1"
  memory: 3G
  pagingSpace: 2G
  tunables: { minperm%: 20, lru_file_repage: 1 }
  workloads: ["jvm name=portal size={heap}M touch=100 collect=3600", "backup rate=50M"]
setup: sleep 60
budget: { reboots: 1 }
hints:
  - Whose Pgsp column is large in svmon -P -t 3?
  - An idle heap looks unused to lrud. What lets it steal working pages?
solution:
  commands: vmo -p -y -d minperm% -d lru_file_repage
  why: >
    The backup fills the cache, and these AIX 5 settings let lrud page out the idle heap for it. In the morning the
    collector walks the whole heap, and waits for every page.
wrong:
  commands: chps -s 16 hd6
  why: Paging space has room. The heap should not be there at all.
check:
  reboot: true
  settle: 0
  seconds: 60
  goals: [{ figure: po, atMost: 5 }]
  mustRun: { portal: 80, backup: 80 }
