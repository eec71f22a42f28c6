title: Active Memory Expansion, and a deficit
machine: { level: "7.1", system: bare, memory: 512M, expansion: 2, pagingSpace: 1G }
steps:
  - say: This partition has 512 MB and a factor of 2. Programs see the expanded size.
    run: lparstat -i | grep -i memory | grep -e Online -e Expansion
    claims:
      - { that: Megabytes of expanded memory, guide: 1024, figure: "/Expansion Size/ { print $6 }" }
  - ask:
      that: A program of 750 MB starts in 512 MB of true memory. Its data compresses 3 to 1. Will it page?
      right: "No"
      wrong: ["Yes"]
    say: A program larger than true memory fits, because its pages are compressed (co) and not paged out (po).
    run: |
      sim start heap name=app size=750M touch=2000 compress=3
      sleep 20
      vmstat -c 5 2
    claims:
      - { that: Pages compressed a second, guide: many, figure: "END { print $9 }", holds: x > 100 }
      - { that: Page-outs a second, guide: 0, figure: "END { print $11 }" }
  - ask:
      that: And if its data compresses only 1.3 to 1?
      right: It pages
      wrong: [It still fits]
    say: The same size of data that compresses badly cannot give that factor. The shortfall is the deficit (dxm).
    run: |
      sim stop app
      sim start heap name=app size=750M touch=2000 compress=1.3
      sleep 20
      vmstat -c 5 2
    claims:
      - { that: Pages of deficit, guide: some, figure: "END { print $7 }", holds: x > 0 }
      - { that: Page-outs a second, guide: some, figure: "END { print $11 }", holds: x > 5 }
