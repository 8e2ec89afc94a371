#!/usr/bin/env bash
# examples.sh SOURCE BIN: runs every configuration that is shipped, in a scratch folder, until each
# of its tasks has given a result. Programs that cannot be shipped get stand-ins. Every other file
# in examples/ must be used by a command that a test runs.
set -euo pipefail
source_dir=$1
PATH=$2:$PATH
scratch=$(mktemp -d)
outputs=$(mktemp -d -p /dev/shm)
daemon=
trap '[[ -z $daemon ]] || { kill "$daemon"; wait; }; rm -rf "$scratch" "$outputs"' EXIT
chmod 755 "$scratch"
cd "$scratch"
chmod 1777 "$outputs"

fail() {
    echo "$1" >&2
    exit 1
}

# Only the files that are shipped are copied, and not a MiBench that the user has built there.
tar -C "$source_dir" -c --exclude=mibench --exclude=state --exclude=count_words --exclude=.gitignore \
    examples | tar -x
cc examples/resident/count_words.c -I "$source_dir/include" -o examples/resident/count_words

# shellcheck disable=SC2016  # a Markdown fence
sed -n '/^```toml/,/^```$/{/^```/d; p}' "$source_dir/README.md" >readme.toml
sed -n '/^\.EX/,/^\.EE/{/^\./d; s/\\-/-/g; p}' "$source_dir/docs/man/haof.toml.5" >manual.toml
# The installed configuration has its task in a comment, and is for a TX2 and for root.
sed -E "s/^# (\[\[task|[a-z_]+ = )/\1/; s/\"auto\"/\"jetson-tx2\"/; s|/opt/|$scratch/opt/|" \
    "$source_dir/systemd/haof.toml" >installed.toml
((EUID == 0)) || sed -i '/^user = /d' installed.toml

# Prints the path that each task's program should have, and the exit status of its success.
programs_of() {
    awk -F '"' -v folder="$(dirname "$1")" '
        function flush() { if (path ~ /\//) print (path ~ /^\// ? "" : place "/") path, status }
        /^\[\[task/ { flush(); path = ""; place = folder; status = 0 }
        /^directory =/ { place = folder "/" $2 }
        /^command =/ { path = $2 }
        /^ok_exit_codes =/ { match($0, /[0-9]+/); status = substr($0, RSTART, RLENGTH) }
        END { flush() }' "$1"
}

make_stand_ins() {
    local path status
    while read -r path status; do
        if [[ ! -e $path ]]; then
            [[ $(realpath -m "$path") == "$(realpath "$scratch")"/* ]] || fail "$1: there is no $path"
            printf '#!/bin/sh\necho stand-in\nexit %s\n' "$status" | install -D /dev/stdin "$path"
        fi
    done < <(programs_of "$1")
}

has_good_jobs() {
    local good
    good=$(haofctl --state-dir state tasks --csv 2>/dev/null | awk -F , 'NR > 1 && $3 + $4 > 0' | wc -l)
    ((good == $(grep -c '^\[\[task' "$1")))
}

run_configuration() {
    local config=$1 output deadline=$((SECONDS + 60))
    if grep '^output' "$config" | grep -vE '^output = "/dev/shm/[^/"]+"'; then
        fail "$config: an output belongs in /dev/shm, which is in memory and open to every user"
    fi
    sed -i "s|\"/dev/shm/|\"$outputs/|" "$config"
    make_stand_ins "$config"
    haofd --emulate --check --config "$config" >/dev/null 2>log || true
    [[ ! -s log ]] || fail "$config: $(<log)"

    haofd --emulate --config "$config" --state-dir state --duration 2min 2>log &
    daemon=$!
    until has_good_jobs "$config"; do
        ((SECONDS < deadline)) || fail "$config: a task gives no result: $(<log)"
        sleep 0.1
    done
    kill "$daemon"
    wait "$daemon"
    daemon=
    while read -r output; do
        [[ -s $output ]] || fail "$config: nothing was published to $output: $(<log)"
    done < <(awk -F '"' '/^output/ { print $2 }' "$config")
    rm -rf state "${outputs:?}"/*
    echo "$config runs"
}

count=0
while read -r file; do
    if [[ $file == *.toml ]] && grep -qE '^(command|builtin) =' "$file"; then
        run_configuration "$file"
        ((++count))
    elif [[ $file == examples/resident/* ]]; then
        name=$(basename "$file" .c)
        grep -qF "\"./$name\"" examples/resident/resident.toml || fail "no task runs $file"
    else
        # commands.sh or transcripts.sh runs these lines of the manual.
        grep -rhE --include='*.md' '^(    |\$ )?haof(d|ctl|-design) [a-z-]' "$source_dir"/{README.md,docs} |
            grep -F "$file" >/dev/null || fail "no command in the manual uses $file"
    fi
done < <(find ./*.toml examples -type f | sort)
((count >= 9)) || fail "only $count configurations were found"
