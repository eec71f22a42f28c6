level: 7.2
memory: 4G
applications:
  shop:
    options: { cache: required, workers: 4 } # defaults; {name} is the workload's name
    processes:
      - program: shopd
        run: heap share=cache size={cache} psize=64K
      - program: worker
        command: worker --shop {name} # what ps shows
        count: "{workers}"
        run: heap share=cache touch=500 private=20M
