title: maxclient and strict_maxclient
machine: { memory: 1G }
steps:
  - ask:
      that: maxclient% will be 30, and 600 MB of JFS2 files are read in 1 GB. Where will the cache stop?
      right: Just under 30%
      wrong: [At 600 MB]
    say: JFS2 files are cached in client pages, and by default maxclient is a hard limit on those. 30% is 75151 pages here.
    run: |
      vmo -o maxclient%=30 -o strict_maxclient
      sim start reader size=600M rate=50M
      sleep 30
      vmstat -v | egrep 'client p|free'
    claims:
      - { that: strict_maxclient is on by default, guide: 1, figure: '$1 == "strict_maxclient" { print $3 }' }
      - that: Stealing keeps client pages about minfree below the limit
        guide: 960
        figure: "/ client pages/ { print 75151 - $1 }"
        holds: x >= 960 - 128 && x <= 1088
  - ask:
      that: You set strict_maxclient=0. What will the cache do?
      right: Grow past 30%
      wrong: [Stay at 30%]
    say: As a soft limit, it lets the cache grow into free memory.
    run: |
      vmo -o strict_maxclient=0
      sleep 30
      vmstat -v | egrep 'client p|free'
    claims:
      - { that: numclient, guide: above 30, figure: "/numclient/ { print $1 }", holds: x > 30 }
  - ask:
      that: Now a program grows until memory runs short. What will lrud take?
      right: File pages only
      wrong: [The program's pages too]
    say: When memory does run short, client pages above the limit are what lrud takes.
    run: |
      sim start heap size=450M touch=5000 grow=30M
      vmstat 10 3
    claims:
      - { that: Pages out to paging space, guide: 0, figure: "$3 + 0 > 1e4 { po += $7 } END { print po }" }
      - { that: Frames freed a second, guide: some, figure: "END { print $8 }", holds: x > 0 }
