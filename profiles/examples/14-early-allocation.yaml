title: Early allocation, in lsps -s and lsps -a
machine: { level: "7.2", memory: 2G, pagingSpace: 1G }
steps:
  - ask:
      that: A heap of 512 MB starts, and fits in memory. How much of 1 GB of paging space will it take?
      right: Next to none
      wrong: [Half]
    say: By default a page gets a block of paging space only when it is paged out. A heap of half its size takes none.
    run: |
      sim start heap name=app size=512M; sleep 3
      lsps -s
    claims:
      - { that: Percent used, guide: next to none, figure: "/%/ { print $2 + 0 }", holds: x <= 2, keep: before }
  - ask:
      that: It restarts with PSALLOC=early. Which report will show half of paging space in use?
      right: Only lsps -s
      wrong: [Only lsps -a, Both]
    say: With PSALLOC=early, malloc reserves the blocks. lsps -s counts them, and lsps -a only those that hold a page.
    run: |
      PSALLOC=early sim restart app; sleep 3
      lsps -s
      lsps -a
    claims:
      - {
          that: Percent used in lsps -s,
          guide: 50 more,
          figure: "/%$/ { print $2 + 0 }",
          holds: x - before >= 49 && x - before <= 51,
        }
      - { that: Percent used in lsps -a, guide: as before, figure: '$1 == "hd6" { print $5 }', holds: x == before }
