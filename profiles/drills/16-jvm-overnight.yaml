title: The portal is slow every morning
difficulty: hard
ticket: >
  The first users of the portal wait and wait each morning, and by ten all is well. It is now the middle of the night,
  the backup is running, and the night shift's few requests are slow too. Make sure that tomorrow is better. Both must
  keep running, reboots included.
vary: { heap: [1000, 1100] }
machine:
  level: "6.1"
  memory: 3G
  pagingSpace: 2G
  tunables:
    minperm%: 20
    lru_file_repage: 1
    j2_maxRandomWrite: 32
    minpgahead: 8
    maxpgahead: 128
    j2_maxPageReadAhead: 4096
    lgpg_size: 16777216
    lgpg_regions: 2
    minfree: 4096
    maxfree: 8192
    pv_min_pbuf: 8192
    j2_nBufferPerPagerDevice: 4096
  workloads:
    - jvm name=portal size={heap}M touch=200 request=40 collect=3600
    - backup rate=50M
    - writer name=journal size=100M rate=2M pattern=random request=none
    - heap name=agent size=4M touch=10 request=none
setup: sleep 45
budget: { noRestart: [agent], reboots: 1, changes: 4, par: 2 }
hints:
  - Whose Pgsp column is large in svmon -P -t 3?
  - An idle heap looks unused to lrud. What lets it steal working pages?
cause: [legacy-tuning, cache-pages-out-computational]
solution:
  commands: vmo -p -y -d minperm% -d lru_file_repage
  why: >
    The backup fills the cache, and these AIX 5 settings let lrud page out the idle heap for it. In the morning the
    collector walks the whole heap, and waits for every page.
cures:
  - vmo -p -y -o minperm%=3 -o lru_file_repage=0 -o maxperm%=90 -o maxclient%=90
  - vmo -p -y -o lru_file_repage=0 -o minperm%=5 -o maxperm%=80 -o maxclient%=80
  - vmo -p -y -o lru_file_repage=0 -o minperm%=5
wrong:
  commands: chps -s 16 hd6
  why: Paging space has room. The heap should not be there at all.
check:
  reboot: true
  settle: 40
  seconds: 30
  goals: [{ figure: p95, of: portal, atMost: 5 }, { figure: po, atMost: 5 }]
  mustRun: { portal: 80, backup: 80 }
