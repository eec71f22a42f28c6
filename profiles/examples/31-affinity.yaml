title: Memory affinity, and a pool that runs dry
machine:
  level: "7.1"
  system: bare
  memory: 1G
  cpus: 16
  pagingSpace: 1G
  srads: [{ memory: 384M, cpus: 12 }, { memory: 640M, cpus: 4 }]
steps:
  - say: Pools follow the SRADs. Each has one for every 8 logical CPUs, or part of 8.
    run: lssrad -av; vmstat -v | grep pools
    claims:
      - { that: Memory pools, guide: 3, figure: "/pools/ { print $1 }" }
  - say: Unless a program asks otherwise, the SRADs give it pages in turn.
    run: |
      sim start heap name=app size=450M touch=2000
      sleep 10
      svmon -G -O affinity=on,unit=MB
    claims:
      - { that: Megabytes used on the second SRAD, guide: about half, figure: "$1 == 1 { print $3 }", holds: x > 200 }
  - ask:
      that: The program restarts, and takes its 450 MB only from its home SRAD. What happens?
      right: It pages, with memory free
      wrong: ["Nothing, since memory is free"]
    say: With MEMORY_AFFINITY=MCM its pages come from its home. That is too small, so it pages with memory free.
    run: |
      MEMORY_AFFINITY=MCM sim restart app
      sleep 20
      vmstat 5 2
    claims:
      - { that: Page-outs a second, guide: some, figure: "END { print $7 }", holds: x > 5 }
      - { that: Free pages, guide: plenty, figure: "END { print $4 }", holds: x > 100000 }
