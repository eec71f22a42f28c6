title: Garbage collection of paging space
machine: { level: "5.3", memory: 512M, pagingSpaces: [{ name: hd6, size: 512M }], system: full }
steps:
  - ask:
      that: Pages go out, and later come back in. With collection off, what happens to their blocks?
      right: They stay in use
      wrong: [They are freed]
    say: With collection off, a page that comes back into memory keeps its block.
    run: |
      vmo -o rpgcontrol=0
      sim start heap name=a size=150M touch=3000 write=100%
      sim start heap name=hog size=380M touch=90000
      sleep 20
      sim stop hog
      sleep 90
      lsps -s
    claims:
      - that: Percent used, with the pages back in memory
        guide: stays up
        figure: "END { print $2 + 0 }"
        holds: x > 10
        keep: used
  - ask:
      that: You turn the scrubber on. What will the paging space in use do?
      right: Fall
      wrong: [Stay the same]
    say: The scrubber frees such blocks once fewer than npsscrubmin are free.
    run: |
      vmo -o npsscrubmax=131000 -o npsscrubmin=130000 -o scrub=1
      sleep 120
      lsps -s
    claims:
      - that: Percent used
        guide: less
        figure: "END { print $2 + 0 }"
        holds: x < used / 2
