title: The nightly export takes five times as long
difficulty: easy
ticket: >
  The export reads one big file from /jfs, and used to manage {rate} MB a second. Storage say that their disks are
  nearly idle. Nobody admits to changing anything. Please don't stop the export.
vary: { rate: [55, 75] }
machine:
  memory: 1G
  tunables:
    minpgahead: 0
    maxpgahead: 0
    lru_file_repage: 0
    minperm%: 5
    maxperm%: 90
    maxclient%: 90
    j2_maxPageReadAhead: 64
  workloads:
    - reader name=export size=4G rate={rate}M fs=jfs
    - heap name=app size=600M touch=500 warm=yes
    - heap name=agent size=4M touch=10 request=none
setup: sleep 15
budget: { noRestart: [agent], changes: 3, par: 2 }
hints:
  - In iostat 1, divide Kbps by tps. How large is each read?
  - tunsave -F now; cat /etc/tunables/now shows what differs from the defaults.
cause: [readahead-off]
solution:
  commands: ioo -p -d minpgahead -d maxpgahead
  why: Without read-ahead, the export waits for the disk once for every 4 KB page.
cures:
  - ioo -p -o minpgahead=2 -o maxpgahead=16
  - ioo -p -o minpgahead=2 -o maxpgahead=64; vmo -p -o maxfree=1216
  - ioo -o minpgahead=4 -o maxpgahead=32
wrong:
  commands: ioo -o j2_maxPageReadAhead=512
  why: The j2 tunables are for JFS2, and this file is on JFS.
check:
  settle: 10
  seconds: 10
  mustRun: { export: 90 }
