title: One segment, page by page, with svmon -D
machine: { level: "7.2", memory: 2G }
steps:
  - say: svmon -P gives each segment of a process a Vsid. This program has a heap of 12 pages.
    run: |
      LDR_CNTRL=DATAPSIZE=4K sim start heap size=48K; sleep 1
      svmon -P $(ps -eo pid,comm | awk '$2 == "heap" { print $1 }') | grep -e Vsid -e 'working storage' | tee /tmp/segment
    claims:
      - { that: Pages in use, guide: 12, figure: "/working storage/ { print $(NF - 3) }", keep: inuse }
  - ask:
      that: How many frames will svmon -D list for that segment?
      right: As many as Inuse
      wrong: ["65536, a whole segment"]
    say: svmon -D takes that Vsid, and lists the frame that holds each page.
    run: svmon -D $(awk '/working storage/ { print $1 }' /tmp/segment)
    claims:
      - that: Different frames listed
        guide: as many as Inuse
        figure: "$1 ~ /^[0-9]+$/ && !seen[$3]++ { n++ } END { print n }"
        holds: x == inuse
