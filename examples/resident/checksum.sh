#!/bin/sh
# A resident task that answers each job's input with its checksum.
set -eu
export LC_ALL=C # so that ${#result} counts bytes

echo ready
while read -r _ job _ input_bytes; do
    # Reads no byte of the next request, which `head -c` does not promise.
    result="job $job: $(dd bs=1 count="$input_bytes" 2>/dev/null | cksum)
"
    printf 'done 0 %d\n%s' "${#result}" "$result"
done
