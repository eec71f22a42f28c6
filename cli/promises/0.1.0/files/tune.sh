minfree=$(vmo -L minfree | grep minfree | awk '{ print $2 }')
vmo -p -o minfree=$((minfree * 2)) -o maxfree=$((minfree * 2 + 128))
vmstat 1 | head -5 | tail -2
