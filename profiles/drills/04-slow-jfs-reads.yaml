title: The nightly export takes five times as long
difficulty: easy
ticket: >
  The export reads one big file from /jfs, and used to manage {rate} MB a second. Storage say that their disks are
  nearly idle. Nobody admits to changing anything. Please don't stop the export.
vary: { rate: [55, 75] }
machine:
  memory: 1G
  tunables: { minpgahead: 0, maxpgahead: 0 }
  workloads: ["reader name=export size=4G rate={rate}M fs=jfs"]
setup: sleep 30
budget: {}
hints:
  - In iostat 1, divide Kbps by tps. How large is each read?
  - tunsave -F now; cat /etc/tunables/now shows what differs from the defaults.
solution:
  commands: ioo -p -d minpgahead -d maxpgahead
  why: Without read-ahead, the export waits for the disk once for every 4 KB page.
wrong:
  commands: ioo -o j2_maxPageReadAhead=512
  why: The j2 tunables are for JFS2, and this file is on JFS.
check:
  settle: 10
  seconds: 20
  mustRun: { export: 90 }
