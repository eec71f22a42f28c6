title: Deferred allocation of paging space
machine: { level: "5.3", memory: 256M, pagingSpaces: [{ name: hd6, size: 512M }], system: bare }
steps:
  - ask:
      that: A program of 150 MB starts, and fits. How much paging space will it take?
      right: Next to none
      wrong: [150 MB]
    say: A page gets a block only when it is first paged out.
    run: |
      sim start heap name=a size=150M touch=10
      sleep 10
      lsps -s
    claims:
      - that: Percent used
        guide: 1
        figure: "END { print $2 + 0 }"
        holds: x == 1
  - ask:
      that: A second one starts, and they do not both fit. What will the paging space in use do?
      right: Grow
      wrong: [Stay the same]
    say: A second program pushes pages out.
    run: |
      sim start heap name=b size=150M touch=10
      sleep 60
      lsps -s
    claims:
      - that: Percent used
        guide: more
        figure: "END { print $2 + 0 }"
        holds: x > 5
        keep: used
  - ask:
      that: Both programs end. What happens to their blocks?
      right: They are freed
      wrong: [They stay in use until a reboot]
    say: The blocks go back when their owners end.
    run: |
      sim stop all
      sleep 5
      lsps -s
    claims:
      - that: Percent used
        guide: less
        figure: "END { print $2 + 0 }"
        holds: x < used
