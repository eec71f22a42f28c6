title: How far a 32-bit program can grow
machine: { level: "7.2", memory: 6G }
steps:
  - ask:
      that: A 32-bit program leaks on a machine of 6 GB. Where will malloc fail?
      right: At about 256 MB
      wrong: [At about 2 GB, At about 4 GB]
    say: A 32-bit program has sixteen segments of 256 MB. Its data and its stack share one, so malloc fails with gigabytes free.
    run: |
      sim start leak bits=32 rate=900M; sleep 2
      ps -eo vsz,comm | grep -e VSZ -e leak
    claims:
      - that: It stops at, in MB
        guide: just under 256
        figure: '$2 == "leak" { print int($1 / 1024) }'
        holds: x >= 250 && x < 256
  - ask:
      that: How far will it get with MAXDATA=0x80000000?
      right: 2 GB
      wrong: [256 MB, 4 GB]
    say: MAXDATA sets whole segments aside for data, up to eight.
    run: |
      LDR_CNTRL=MAXDATA=0x80000000 sim restart leak; sleep 4
      ps -eo vsz,comm | grep -e VSZ -e leak
    claims:
      - that: It stops at, in MB
        guide: 2048
        figure: '$2 == "leak" { print int($1 / 1024) }'
        holds: x >= 2045 && x <= 2048
  - ask:
      that: And with MAXDATA=0xD0000000@DSA?
      right: 3.25 GB
      wrong: [2 GB, 4 GB]
    say: With DSA it takes them as it grows, up to thirteen. For more it must be built for 64 bits.
    run: |
      LDR_CNTRL=MAXDATA=0xD0000000@DSA sim restart leak; sleep 5
      ps -eo vsz,comm | grep -e VSZ -e leak
    claims:
      - that: It stops at, in MB
        guide: 3328
        figure: '$2 == "leak" { print int($1 / 1024) }'
        holds: x >= 3325 && x <= 3328
