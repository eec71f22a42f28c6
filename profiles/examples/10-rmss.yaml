title: Sizing a program with rmss
machine:
  {
    level: "7.2",
    memory: 4G,
    pagingSpaces: [{ name: hd6, size: 2G }],
    workloads: ["heap name=app size=900M touch=20000 warm=yes"],
  }
steps:
  - ask:
      that: A program uses 900 MB of a 4 GB machine. With only 3 GB, will it page?
      right: "No"
      wrong: ["Yes"]
    say: rmss makes the machine act as if it had less memory. Take some away, and watch for paging.
    run: |
      rmss -c 3072
      sleep 10
      vmstat 5 2
    claims:
      - { that: Page-ins a second with 3 GB, guide: 0, figure: "END { print $6 }" }
  - ask:
      that: And with 2 GB, of which the kernel needs its share?
      right: It pages
      wrong: [It still fits]
    say: Go on until the program pages. It needs a little more than that.
    run: |
      rmss -c 2048
      sleep 10
      vmstat 5 2
    claims:
      - { that: Page-ins a second with 2 GB, guide: many, figure: "END { print $6 }", holds: x > 100 }
  - ask:
      that: You give the memory back. What will page-outs do?
      right: Stop
      wrong: [Go on until a reboot]
    say: Always give the memory back.
    run: |
      rmss -r
      sleep 120
      vmstat 5 2
    claims:
      - { that: Page-outs a second afterwards, guide: 0, figure: "END { print $7 }" }
