title: What is the free list?
machine: { level: "5.3", memory: 1G, pagingSpace: 1G, tunables: { strict_maxclient: 0 } }
steps:
  - say: Memory comes in frames of 4 KB. Those that hold nothing are on the free list, which vmstat shows as fre.
    run: vmstat 1 1
    claims:
      - { that: Free frames (fre), guide: most of 262144, figure: "END { print $4 }", holds: x > 131072 }
  - ask:
      that: A backup is about to read files that are larger than memory. What will fre do?
      right: It falls to about a thousand, and stays there
      wrong: [It falls to 0, It hardly moves]
    say: AIX keeps what it reads in any frame that is free. Start the backup, and take four reports of five seconds.
    run: |
      sim start reader size=2G rate=60M
      vmstat 5 4
    claims:
      - { that: Free frames (fre), guide: near minfree (960), figure: "END { print $4 }", holds: x > 700 && x < 1300 }
      - { that: Page-outs a second (po), guide: 0, figure: "END { print $7 }" }
    notice: At minfree the page stealer, lrud, scans frames (sr) and frees some (fr). So a short free list is normal.
