title: npswarn and npskill
machine: { level: "5.3", memory: 256M, pagingSpaces: [{ name: hd6, size: 128M }], system: bare }
steps:
  - say: 128 MB is 32768 blocks. npskill is a 128th of them, and npswarn four times that.
    run: |
      vmo -o npskill -o npswarn
    claims:
      - that: npskill
        guide: 256
        figure: '$1 == "npskill" { print $3 }'
        holds: x == 256
      - that: npswarn
        guide: 1024
        figure: '$1 == "npswarn" { print $3 }'
        holds: x == 1024
  - ask:
      that: A leak goes on until paging space is nearly full. What will AIX do?
      right: Kill a process
      wrong: [Halt, Add paging space]
    say: A leak fills paging space. Below npskill, a process is killed.
    run: |
      sim start leak rate=10M
      sleep 120
      errpt
    claims:
      - that: Kills in the error log
        guide: 1
        figure: "/^C5C09FFA/ { n++ } END { print n + 0 }"
        holds: x == 1
