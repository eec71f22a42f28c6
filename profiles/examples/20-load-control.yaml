title: Memory load control
machine: { level: "5.3", memory: 256M, pagingSpaces: [{ name: hd6, size: 1G }], system: bare }
steps:
  - say: With v_repage_hi at 0, load control is off. Three programs thrash together.
    run: |
      schedo -o v_repage_hi=0
      sim start heap name=a size=120M touch=5000
      sim start heap name=b size=120M touch=5000
      sim start heap name=c size=120M touch=5000
      sleep 60
      vmstat 20 1
    claims:
      - that: Page-ins a second
        guide: many
        figure: "END { print $6 }"
        holds: x > 20
        keep: thrashing
  - ask:
      that: Load control will suspend two of the three. What will page-ins do?
      right: Fall
      wrong: [Rise]
    say: Turn it on, and let it suspend all but one. Those left have room.
    run: |
      schedo -o v_repage_hi=6 -o v_min_process=1
      schedo -o v_sec_wait=60
      sleep 40
      vmstat 10 1
    claims:
      - that: Page-ins a second
        guide: fewer
        figure: "END { print $6 }"
        holds: x < thrashing
