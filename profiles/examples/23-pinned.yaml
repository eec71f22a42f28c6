title: Pinned memory
machine: { level: "5.3", memory: 256M, pagingSpaces: [{ name: hd6, size: 512M }], system: bare }
steps:
  - say: Pin 100 MB, which is 25600 pages.
    run: |
      sim start heap name=a size=100M touch=10 pin=yes
      sleep 10
      vmstat -v | grep pin
    claims:
      - that: Pinned pages
        guide: 25600 and the kernel
        figure: "/pinned pages/ { print $1 }"
        holds: x >= 25600
        keep: pinned
  - ask:
      that: Another program starts, and memory runs short. Will the pinned pages go out?
      right: No, only others will
      wrong: ["Yes, since they are idle"]
    say: Another program now has to page, and lrud takes none of the pinned frames.
    run: |
      sim start heap name=b size=200M touch=100
      sleep 30
      vmstat -v | grep pinned
      vmstat -s | grep space
    claims:
      - that: Pinned pages
        guide: no fewer
        figure: "/pinned pages/ { print $1 }"
        holds: x >= pinned
      - that: Pages written to paging space
        guide: many
        figure: "/space page outs/ { print $1 }"
        holds: x > 1000
