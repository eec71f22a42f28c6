title: Eleven regions of shared memory, and EXTSHM
machine: { level: "7.2", memory: 2G }
steps:
  - say: In a 32-bit program each region takes a whole segment, however small it is. Eleven segments are free for them.
    run: |
      sim start heap name=client bits=32 size=1M regions=11
      ipcs -bm
    claims:
      - { that: Regions attached, guide: 11, figure: '$1 == "m" { n++ } END { print n }' }
  - ask:
      that: What if the program asks for twelve regions, still of 1 MB in all?
      right: shmat fails
      wrong: [It gets them all]
    say: A twelfth has nowhere to go, and shmat fails with EMFILE.
    run: |
      sim stop client
      sim start heap name=client bits=32 size=1M regions=12 || echo "status $?"
    claims:
      - {
          that: Calls of shmat that failed,
          guide: 1,
          figure: "/shmat: Too many open files/ { n++ } END { print n + 0 }",
        }
  - ask:
      that: With EXTSHM=ON it asks for forty. How many will it get?
      right: All forty
      wrong: [Eleven]
    say: With EXTSHM=ON a region takes only its own pages, so many share a segment.
    run: |
      EXTSHM=ON sim start heap name=client bits=32 size=1M regions=40
      ipcs -m | grep -c '^m'
    claims:
      - { that: Regions attached, guide: more than 11, figure: "END { print $1 }", holds: x == 40 }
