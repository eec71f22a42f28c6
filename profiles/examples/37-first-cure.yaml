title: Make a machine page, and cure it
machine:
  level: "5.3"
  memory: 1G
  pagingSpace: 1G
  workloads: ["database name=db size=400M users=8 touch=1000"]
steps:
  - ask:
      that: A database of 400 MB runs in 1 GB. A backup will read 850 MB of files, round and round. Which pages will lrud take?
      right: The database's as well as the files'
      wrong: [Only the files']
    say: Watch pi and po, the pages that come in from paging space and go out to it.
    run: |
      sim start reader size=850M rate=60M
      vmstat 10 4
    claims:
      - { that: Page-outs a second (po), guide: many, figure: "END { print $7 }", holds: x > 50 }
    notice: The machine is paging, and the database waits for the disk (b, wa). sim why would say more.
  - ask:
      that: lru_file_repage=0 tells lrud to take only file pages. What will stop at once?
      right: Page-outs (po)
      wrong: [Page-ins (pi), Scanning (sr)]
    say: vmo changes a tunable on the running machine.
    run: |
      vmo -o lru_file_repage=0
      vmstat 20 4
    claims:
      - { that: Page-outs a second (po), guide: 0, figure: "END { print $7 }" }
    notice: That is the cure. pi dies away as the database comes back into memory. With vmo -p it would outlast a boot.
