title: A pool of 16 MB pages
machine: { level: "7.2", memory: 2G, pagingSpaces: [{ name: hd6, size: 1G }] }
steps:
  - say: See how much is pinned at first.
    run: |
      vmstat -v | grep pinned
    claims:
      - that: Pinned pages
        guide: the kernel
        figure: "{ print $1 }"
        holds: x > 0
        keep: pinned
  - ask:
      that: You set aside eight pages of 16 MB, and no program uses them. What will pinned memory do?
      right: Grow by 128 MB
      wrong: [Stay the same]
    say: Large pages are set aside and pinned, whether or not a program uses them.
    run: |
      vmo -o lgpg_regions=8 -o lgpg_size=16M
      svmon -G
    claims:
      - that: Pages in the pool
        guide: 8
        figure: '$1 == "L" { print $4 }'
        holds: x == 8
      - that: Pinned pages
        guide: 32768 more
        figure: '$1 == "memory" { print $5 }'
        holds: x - pinned >= 32000
