title: Slow lookups with half the memory free
difficulty: easy
ticket: >
  The catalogue is only {file} MB, and topas shows over a gigabyte free, yet the disk never rests and lookups are
  slow. Somebody tuned this box for a database that has since moved. The lookups have to keep running.
vary: { file: [330, 380], cap: [6, 7] }
machine:
  memory: 2G
  tunables:
    minperm%: 5
    maxperm%: "{cap}"
    maxclient%: "{cap}"
    maxrandwrt: 48
    minpgahead: 8
    maxpgahead: 128
    j2_maxPageReadAhead: 64
    lgpg_size: 16777216
    lgpg_regions: 2
    minfree: 1024
    maxfree: 1280
  workloads:
    - reader name=lookups size={file}M rate=40M pattern=random threads=12
    - writer name=journal size=40M rate=2M pattern=random fs=jfs request=none
    - heap name=agent size=4M touch=10 request=none
setup: sleep 25
budget: { noRestart: [agent], changes: 4, par: 2 }
hints:
  - vmstat -I 1 shows lrud at work while fre is huge. What else wakes it?
  - Compare numclient with maxclient in vmstat -v.
  - Read vmo -h strict_maxclient.
cause: [cache-capped]
solution:
  commands: vmo -p -o maxperm%=80 -o maxclient%=80
  why: >
    JFS2 pages are client pages, and strict_maxclient makes maxclient% a hard limit on them. With the limit lifted the
    whole catalogue stays in memory. Setting strict_maxclient=0 works too.
cures:
  - vmo -p -o strict_maxclient=0
  - vmo -p -d minperm% -d maxperm% -d maxclient%
  - vmo -p -o lru_file_repage=0 -o minperm%=3 -o maxperm%=90 -o maxclient%=90
  - vmo -p -y -o lru_file_repage=0 -o minperm%=5 -o maxperm%=80 -o maxclient%=80
wrong:
  commands: vmo -o maxperm%=80
  why: maxperm is the soft limit. The hard one is maxclient.
check:
  settle: 40
  settleBefore: 0
  seconds: 20
  goals: [{ figure: p95, of: lookups, atMost: 20 }, { figure: fr, atMost: 50 }]
  mustRun: { lookups: 90 }
