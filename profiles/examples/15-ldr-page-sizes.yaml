title: Choosing a page size with LDR_CNTRL
machine: { level: "7.2", memory: 2G }
steps:
  - say: DATAPSIZE gives a program's data and heap a page size, with no change to the program.
    run: |
      LDR_CNTRL=DATAPSIZE=64K sim start heap name=app size=128M; sleep 2
      svmon -P $(ps -eo pid,comm | awk '$2 == "app" { print $1 }') -O segment=on,filtercat=exclusive,filtertype=working
    claims:
      - {
          that: Its heap's page size,
          guide: m,
          figure: &size "/working storage/ && $NF > most { most = $NF; size = $(NF - 4) } END { print size }",
          holds: x == "m",
        }
      - {
          that: Pages of 64 KB in it,
          guide: 2048,
          figure: &pages "/working storage/ && $NF > most { most = $NF } END { print most }",
        }
  - ask:
      that: The program restarts with DATAPSIZE=4K. How many pages will its heap have?
      right: Sixteen times as many
      wrong: [Just as many]
    say: Choosing 4 KB keeps the kernel from mixing in larger pages.
    run: |
      LDR_CNTRL=DATAPSIZE=4K sim restart app; sleep 2
      svmon -P $(ps -eo pid,comm | awk '$2 == "app" { print $1 }') -O segment=on,filtercat=exclusive,filtertype=working
    claims:
      - { that: Its heap's page size, guide: s, figure: *size, holds: x == "s" }
      - { that: Pages of 4 KB in it, guide: 32768, figure: *pages }
  - ask:
      that: It asks for 16 MB pages, and none are set aside. What happens?
      right: It gets 64 KB pages
      wrong: [It gets 4 KB pages, It fails to start]
    say: No 16 MB pages are set aside here, so a program that asks for them gets the next size down.
    run: |
      LDR_CNTRL=DATAPSIZE=16M sim restart app; sleep 2
      svmon -P $(ps -eo pid,comm | awk '$2 == "app" { print $1 }') -O segment=on,filtercat=exclusive,filtertype=working
    claims:
      - { that: Its heap's page size, guide: m, figure: *size, holds: x == "m" }
