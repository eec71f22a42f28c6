title: Deferred allocation of paging space
machine: { level: "5.3", memory: 256M, pagingSpaces: [{ name: hd6, size: 512M }], system: bare }
steps:
  - say: A page gets a block only when it is first paged out.
    run: |
      sim start heap name=a size=150M touch=10
      sleep 10
      lsps -s
    claims:
      - that: Percent used
        guide: 1
        figure: 'END { print $2 + 0 }'
        holds: x == 1
  - say: A second program pushes pages out.
    run: |
      sim start heap name=b size=150M touch=10
      sleep 60
      lsps -s
    claims:
      - that: Percent used
        guide: more
        figure: 'END { print $2 + 0 }'
        holds: x > 5
        keep: used
  - say: The blocks go back when their owners end.
    run: |
      sim stop all
      sleep 5
      lsps -s
    claims:
      - that: Percent used
        guide: less
        figure: 'END { print $2 + 0 }'
        holds: x < used
