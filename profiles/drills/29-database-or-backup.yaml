title: The database or the backup
difficulty: hard
ticket: >
  The database (db) and the backup share one old disk shelf. The database's people complained of the backup, somebody
  tuned something, and now they are happy and the backup never ends. Operations want it as fast as it can go. Find a
  setting that both can live with.
vary: { rate: [165, 175] }
machine:
  level: "7.1"
  memory: 2G
  diskSpeed: 0.25
  tunables:
    j2_minPageReadAhead: 0
    j2_maxPageReadAhead: 0
    minfree: 2048
    maxfree: 4096
    maxpgahead: 16
    lru_file_repage: 1
    maxrandwrt: 48
    minperm%: 2
    maxperm%: 95
    maxclient%: 95
    lgpg_size: 16777216
    lgpg_regions: 2
  workloads:
    - reader name=db size=8G rate=1M pattern=random threads=8 request=4
    - reader name=backup size=8G rate={rate}M
    - heap name=agent size=2M touch=0 request=none
    - writer name=journal size=16M rate=200K pattern=random fs=jfs request=none
setup: sleep 15
budget: { noRestart: [agent], changes: 3, par: 2 }
cause: [readahead-off]
hints:
  - In iostat 1, divide Kbps by tps. How large is each read?
  - The further the backup reads ahead, the longer the queue that the database's reads stand in.
  - sim sweep j2_maxPageReadAhead draws both, once j2_minPageReadAhead is above 0.
solution:
  commands: ioo -p -o j2_minPageReadAhead=2 -o j2_maxPageReadAhead=128
  why: >
    Read-ahead was turned off to keep the backup out of the database's way. Each doubling of it speeds the backup up and
    lengthens the disk's queue, so neither end of the range will do.
cures:
  - ioo -p -d j2_minPageReadAhead -d j2_maxPageReadAhead
  - ioo -o j2_minPageReadAhead=8 -o j2_maxPageReadAhead=128
  - ioo -p -o j2_minPageReadAhead=2 -o j2_maxPageReadAhead=256
wrong:
  commands: ioo -p -o j2_minPageReadAhead=2 -o j2_maxPageReadAhead=1024
  why: The backup then fills the disk's queue, and the database waits behind it.
check:
  settle: 45
  settleBefore: 5
  seconds: 10
  goals: [{ figure: mean, of: db, atMost: 100 }]
  mustRun: { db: 90, backup: 40 }
