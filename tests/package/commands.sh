#!/usr/bin/env bash
# commands.sh SOURCE BIN: runs each line of the README and docs/ that calls one of the programs, in
# a scratch folder. Only what would reach outside it, or take long, is changed. The commands that
# are shown with their output are left to transcripts.sh.
set -euo pipefail
source_dir=$1 bin=$2
PATH=$bin:$PATH
scratch=$(mktemp -d)
daemon=
trap '[[ -z $daemon ]] || { kill "$daemon"; wait; }; rm -rf "$scratch"' EXIT
cd "$scratch"
ln -s "$source_dir/examples" "$source_dir/tests" .
# shellcheck disable=SC2016  # a Markdown fence
sed -n '/^```toml/,/^```$/{/^```/d; p}' "$source_dir/README.md" |
    sed "s|/dev/shm/|$scratch/|" >haof.toml

# shellcheck disable=SC2317  # These two are called through eval.
{
    haofd() {
        local words=("$@") i
        for i in "${!words[@]}"; do
            [[ ${words[i]} != --duration ]] || words[i + 1]=1s
        done
        "$bin/haofd" "${words[@]}"
    }

    haofctl() {
        local more=()
        [[ " $* " == *' --state-dir '* || $1 == simulate ]] || more=(--state-dir live)
        [[ $1 != profile ]] || more=(--config haof.toml --as-is --runs 2)
        "$bin/haofctl" "$@" "${more[@]}"
    }
}

"$bin/haofd" --emulate --config haof.toml --state-dir live --duration 5min 2>/dev/null &
daemon=$!
until haofctl history --json 2>/dev/null | grep celsius >/dev/null; do sleep 0.2; done

count=0
# calibrate needs the reader's own recordings, and has tests of its own on real ones.
while read -r line; do
    if ! eval "$line" </dev/null >output 2>&1; then
        echo "This fails: $line" >&2
        cat output >&2
        exit 1
    fi
    ((++count))
done < <(awk '/^```console$/, /^```$/ { next } /^(    )?haof(d|ctl|-design) [a-z-]/' \
    "$source_dir"/{README.md,docs/*.md,docs/contributing/*.md} | grep -v '^haofctl calibrate')
echo "$count commands work"
((count > 30))
