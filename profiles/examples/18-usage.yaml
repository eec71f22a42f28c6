title: Memory in use, with vmstat and ps
machine: { level: "7.2", memory: 2G, pagingSpaces: [{ name: hd6, size: 1G }] }
steps:
  - say: avm counts the working pages that have been touched, in units of 4 KB.
    run: |
      vmstat 1 1
    claims:
      - that: avm at rest
        guide: the system alone
        figure: "END { print $3 }"
        holds: x > 0
        keep: rest
  - ask:
      that: A program touches 200 MB. By how much will avm grow?
      right: About 51200
      wrong: [About 200, About 204800]
    say: Start a program of 200 MB, which is 51200 pages.
    run: |
      sim start heap name=app size=200M touch=100
      sleep 10
      vmstat 1 1
    claims:
      - that: avm now
        guide: 51200 more
        figure: "END { print $3 }"
        holds: x - rest > 50000 && x - rest < 54000
  - say: ps gives the same memory in KB.
    run: |
      ps -eo vsz,comm | grep app
    claims:
      - that: Its size
        guide: about 204800
        figure: "END { print $1 }"
        holds: x >= 204800 && x < 215000
