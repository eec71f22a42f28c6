title: Stalls since the read-ahead was raised
difficulty: medium
ticket: >
  A consultant made the table scans faster last week. Since then the web front end hiccups many times a second, though
  nothing is paging. The scan and the web server both have to keep their pace.
vary: { rate: [105, 120], web: [200, 300] }
machine:
  level: "7.1"
  memory: 3G
  tunables: { j2_maxPageReadAhead: 2048 }
  workloads: ["jvm name=web size={web}M touch=5000", "reader name=scan size=4G rate={rate}M"]
setup: sleep 30
budget: {}
hints:
  - Is the count of free frame waits in vmstat -s growing?
  - Compare ioo -o j2_maxPageReadAhead with the gap between minfree and maxfree.
solution:
  commands: vmo -p -o minfree=2048 -o maxfree=4096
  why: >
    One read-ahead asks for 2048 frames at once, and the free list never holds more than 1088. maxfree should exceed
    minfree by the read-ahead, and minfree should cover one too. Going back to a read-ahead of 128 also works.
wrong:
  commands: ioo -o maxpgahead=4
  why: maxpgahead is the read-ahead of JFS, and the scan reads from JFS2.
check:
  settle: 20
  seconds: 30
  goals: [{ figure: waits, atMost: 8 }]
  mustRun: { web: 90, scan: 90 }
