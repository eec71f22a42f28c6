title: minperm and maxperm
machine: { base: ibm-maxperm }
steps:
  - say: vmstat -v shows how memory is divided. numperm is the file cache's share.
    run: vmstat -v
    claims:
      - { that: Lruable pages, guide: 1002054, figure: "/lruable/ { print $1 }" }
      - { that: File pages, guide: 362570, figure: "/ file pages/ { print $1 }" }
      - { that: numperm, guide: 36.1, figure: "/numperm/ { print $1 }" }
  - ask:
      that: A database grows until memory is full, with a third of it file cache. Will programs be paged out?
      right: "Yes"
      wrong: ["No, the cache gives way"]
    say: A database grows into the free memory. numperm is between the limits, and files are repaged more often than programs.
    run: |
      sleep 100
      vmstat 5 4
      sim mark paging
    claims:
      - { that: Pages out a second, guide: some, figure: "END { print $7 }", holds: x > 50 }
  - ask:
      that: You lower maxperm% to 30, which is below numperm. What will page-outs do?
      right: Stop
      wrong: [Go on, Rise]
    say: With maxperm below numperm, only file pages are stolen. maxclient% has to come down with it.
    run: |
      vmo -o maxperm%=30 -o maxclient%=30
      vmstat 5 4
    claims:
      - { that: Pages out a second, guide: 0, figure: "END { print $7 }" }
  - ask:
      that: You go back, and set lru_file_repage=0 instead. What will page-outs do?
      right: Stop
      wrong: [Go on, Rise]
    say: Go back and try the other cure, which leaves the cache whatever programs do not need.
    run: |
      sim rewind paging
      vmo -o lru_file_repage=0
      vmstat 5 4
    claims:
      - { that: Pages out a second, guide: 0, figure: "END { print $7 }" }
