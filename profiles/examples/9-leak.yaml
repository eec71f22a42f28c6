title: Finding a leak with svmon -P -i
machine: { level: "7.2", memory: 4G, workloads: ["leak name=pacman rate=200K", "jvm size=256M warm=yes"] }
steps:
  - say: A leak shows as a working segment whose Inuse, Pgsp and Virtual only ever grow. Here is a suspect, every three seconds.
    run: svmon -P $(ps -eo pid,comm | awk '/pacman/ { print $1 }') -O segment=on,filtercat=exclusive,filtertype=working -i 3 3
    claims:
      - that: Its heap grows between reports, in pages
        guide: more each time
        figure: "/working storage/ { if (last) growth = $NF - last; last = $NF } END { print growth }"
        holds: x >= 140 && x <= 160
  - ask:
      that: The JVM is far larger than the leak. What will its reports show?
      right: The same size each time
      wrong: [Growth]
    say: A process that is merely large stays the same size.
    run: svmon -C java -O summary=basic -i 3 3
    claims:
      - that: The JVM grows by
        guide: 0
        figure: '$1 == "java" { if (last) growth += $NF - last; last = $NF } END { print growth + 0 }'
