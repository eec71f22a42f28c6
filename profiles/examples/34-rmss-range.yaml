title: Running a command over a range of sizes with rmss
machine:
  {
    level: "7.1",
    memory: 512M,
    pagingSpaces: [{ name: hd6, size: 1G }],
    workloads: ["heap name=app size=250M touch=2000 warm=yes"],
  }
steps:
  - ask:
      that: A program of 250 MB runs while memory shrinks from 448 MB to 192 MB. When will it page?
      right: Only at the smaller sizes
      wrong: [At every size, Never]
    say: Given a command, rmss runs it at each size and counts the page-ins of the whole machine. They begin where the work no longer fits.
    run: |
      rmss -s 448 -f 192 -d 64 -o /tmp/rmss.out sleep 2
    claims:
      - { that: Page-ins a second with 448 MB, guide: 0, figure: "/^448/ { print $4 }" }
      - { that: Page-ins a second with 192 MB, guide: many, figure: "/^192/ { print $4 }", holds: x > 20 }
