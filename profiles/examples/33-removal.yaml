title: Taking memory from a running partition
machine:
  {
    level: "7.1",
    memory: 1G,
    pagingSpaces: [{ name: hd6, size: 1G }],
    workloads: ["heap name=db size=400M pin=yes warm=yes"],
  }
steps:
  - say: Memory that nothing needs can go while the partition runs.
    run: |
      sim memory -256M
      lparstat -i | grep 'Online Memory'
    claims:
      - { that: Megabytes online, guide: 768, figure: "END { print $4 }" }
  - ask:
      that: 400 MB is pinned, and you ask to shrink to 256 MB. What happens?
      right: The removal stops short
      wrong: [The pinned pages are paged out]
    say: Pinned pages cannot be paged out, so a removal stops when too little pinnable memory would be left.
    run: |
      sim memory 256M 2>&1 || echo "status $?"
      lparstat -i | grep 'Online Memory'
    claims:
      - { that: Megabytes online, guide: more than is pinned, figure: "END { print $4 }", holds: x > 400 }
