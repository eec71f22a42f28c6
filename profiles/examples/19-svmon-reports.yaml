title: svmon's global and process reports
machine: { level: "7.2", memory: 2G, pagingSpaces: [{ name: hd6, size: 1G }] }
steps:
  - say: Each frame is in use or free.
    run: |
      sim start heap name=app size=200M touch=100
      sleep 10
      svmon -G
    claims:
      - that: size less inuse and free
        guide: 0
        figure: '$1 == "memory" { print $2 - $3 - $4 }'
        holds: x == 0
  - ask:
      that: A program has touched 51200 pages. What will svmon give as its Inuse?
      right: More, with its libraries
      wrong: [Just 51200]
    say: The process report puts the largest user first.
    run: |
      svmon -P -t 1 -O segment=off
    claims:
      - that: Pages that app has in use
        guide: 51200 and its libraries
        figure: '$2 == "app" { print $3 }'
        holds: x >= 51200
