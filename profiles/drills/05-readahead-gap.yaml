title: Stalls since the read-ahead was raised
difficulty: medium
ticket: >
  A consultant made the table scans faster last week. Since then the web front end (web), which saves a page for each
  click, hiccups many times a second, though nothing is paging. The scan and the web server both have to keep their
  pace.
vary: { rate: [108, 118] }
machine:
  level: "7.1"
  memory: 1536M
  cpus: 8
  cpuSpeed: 0.2
  tunables:
    j2_maxPageReadAhead: 2048
    minfree: 1800
    maxfree: 1928
    cpu_scale_memp: 64
    minperm%: 2
    maxperm%: 95
    maxclient%: 95
    minpgahead: 4
    maxpgahead: 16
    lgpg_size: 16777216
    lgpg_regions: 2
    lru_file_repage: 1
    maxrandwrt: 48
    j2_minPageReadAhead: 4
  workloads:
    - writer name=web size=4G fs=jfs rate=100K request=1 threads=1 every=0.01
    - reader name=scan size=4G rate={rate}M
    - heap name=agent size=4M touch=10 request=none
    - writer name=journal size=16M rate=200K pattern=random fs=jfs request=none
setup: sleep 30
budget: { noRestart: [agent], changes: 2, par: 2 }
hints:
  - Is the count of free frame waits in vmstat -s growing?
  - Compare ioo -o j2_maxPageReadAhead with the gap between minfree and maxfree.
cause: [readahead-gap, free-list-starved]
solution:
  commands: vmo -p -o minfree=2048 -o maxfree=4096
  why: >
    One read-ahead asks for 2048 frames at once, and the free list never holds more than 1928. maxfree should exceed
    minfree by the read-ahead, and minfree should cover one too. Going back to a read-ahead of 128 also works.
cures:
  - vmo -p -o minfree=960 -o maxfree=3008
  - vmo -p -o minfree=960 -o maxfree=5056
  - ioo -p -d j2_maxPageReadAhead
  - vmo -o minfree=960 -o maxfree=17344
wrong:
  commands: ioo -o maxpgahead=4
  why: maxpgahead is the read-ahead of JFS, and the scan reads from JFS2.
check:
  settle: 10
  seconds: 80
  goals: [{ figure: mean, of: web, atMost: 0.12 }, { figure: waits, atMost: 8 }]
  mustRun: { web: 90, scan: 90 }
