title: A fork that finds no paging space
machine: { level: "7.2", memory: 256M, pagingSpace: 64M, system: bare }
steps:
  - ask:
      that: A leak fills paging space, and may not be killed. What becomes of your next command?
      right: It waits, and then cannot fork
      wrong: [It runs as usual]
    say: >
      A leak fills paging space, and nokilluid keeps AIX from killing it. A fork is then tried five more times, pacefork
      ticks apart. At 200 ticks that is two seconds each.
    run: |
      schedo -o pacefork=200
      vmo -o nokilluid=1000
      sim start leak rate=50M; sleep 30
      began=$SECONDS; lsps -s; echo "waited $((SECONDS - began))"
      sim stop leak
    claims:
      - { that: Forks that failed, guide: 1, figure: "/0403-031/ { n++ } END { print n + 0 }" }
      - { that: Seconds until it gave up, guide: 10, figure: "/waited/ { print $2 }" }
