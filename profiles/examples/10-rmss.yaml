title: Sizing a program with rmss
machine:
  {
    level: "7.2",
    memory: 4G,
    pagingSpaces: [{ name: hd6, size: 2G }],
    workloads: ["heap name=app size=900M touch=20000 warm=yes"],
  }
steps:
  - say: rmss makes the machine act as if it had less memory. Take some away, and watch for paging.
    run: |
      rmss -c 3072
      sleep 10
      vmstat 5 2
    claims:
      - { that: Page-ins a second with 3 GB, guide: 0, figure: "END { print $6 }" }
  - say: Go on until the program pages. It needs a little more than that.
    run: |
      rmss -c 2048
      sleep 10
      vmstat 5 2
    claims:
      - { that: Page-ins a second with 2 GB, guide: many, figure: "END { print $6 }", holds: x > 100 }
  - say: Always give the memory back.
    run: |
      rmss -r
      sleep 120
      vmstat 5 2
    claims:
      - { that: Page-outs a second afterwards, guide: 0, figure: "END { print $7 }" }
