#!/usr/bin/env bash
# transcripts.sh SOURCE BIN [PAGE...]: runs the manual's `console` blocks, and compares what each
# command prints with what the page shows. docs/contributing/tests.md gives the rules.
set -euo pipefail
here=$(realpath "$(dirname "$0")")
source_dir=$(realpath "$1")
PATH=$(realpath "$2"):$PATH
scratch=$(mktemp -d)
outputs=$(mktemp -d -p /dev/shm)
trap 'rm -rf "$scratch" "$outputs"' EXIT
chmod 755 "$scratch"
chmod 1777 "$outputs"

# matches SHOWN PRINTED
matches() {
    awk -f "$here/same_output.awk" "$1" "$2"
}

# Splits a page into numbered steps. N.file holds a name and then that file's text. N.command
# holds a command, and N.shown its output.
split_page() {
    sed "s|/dev/shm/|$outputs/|" "$1" | awk -v folder="$2" '
        function next_step(kind) {
            close(target)
            step = sprintf("%s/%03d", folder, ++count)
            target = step "." kind
        }
        /^```console$/ { console = 1; next }
        /^```[a-z]+ [^ ]+$/ { next_step("file"); print $2 >target; in_file = 1; next }
        /^```$/ { console = in_file = 0 }
        console && /^\$ / {
            next_step("command")
            print substr($0, 3) >target
            close(target)
            target = step ".shown"
            printf "" >target
            next
        }
        console || in_file { print >target }'
}

write_file() {
    local name
    name=$(head -n 1 "$1")
    tail -n +2 "$1" >"$name"
    # The tutorial flips bits in its task, which must not have root's rights for that.
    ((EUID != 0)) || sed -i 's/^\[\[task\]\]$/&\nuser = "nobody"/' "$name"
}

run_command() {
    local command shown=${1%.command}.shown printed=${1%.command}.printed status=0 expected=0
    command=$(<"$1")
    [[ ! $command =~ \#\ exits\ ([0-9]+)$ ]] || expected=${BASH_REMATCH[1]}
    eval "$command" </dev/null >"$printed" 2>&1 || status=$?
    ((status == expected)) && matches "$shown" "$printed" && return
    printf '$ %s\nThe page shows:\n%s\nBut it exited %s and printed:\n%s\n' \
        "$command" "$(<"$shown")" "$status" "$(<"$printed")"
    return 1
}

# Each page starts in an empty folder, with the examples beside it.
run_page() (
    trap wait EXIT
    rm -rf "${scratch:?}"/* "${outputs:?}"/*
    mkdir -m 755 "$scratch/steps" "$scratch/work"
    split_page "$1" "$scratch/steps"
    cd "$scratch/work" || exit
    umask 022
    ln -s "$source_dir/examples" .
    for step in "$scratch"/steps/*; do
        case $step in
            *.file) write_file "$step" || exit ;;
            *.command) run_command "$step" || exit ;;
        esac
    done
)

# expect VERDICT SHOWN PRINTED: shows that the comparison lets only the right things vary.
expect() {
    local verdict=same
    matches <(printf '%b\n' "$2") <(printf '%b\n' "$3") || verdict=different
    [[ $verdict == "$1" ]] || { echo "'$2' and '$3' should count as $1" >&2 && exit 1; }
}
expect same 'every 8.09 y, from /a/b' 'every  1.2e-3 ms, from /c'
expect same 'a\n...\nd ...' 'a\nb\n\nd e\nd f'
expect different 'every 8.09 y' 'every inf'
expect different '...' 'it fails every inf.'
expect different 'load 1.5%' 'load -nan%'
expect different 'at 60 C' 'at 60 K'
expect different 'TASK OK FAILED' 'TASK FAILED OK'
expect different 'a 1 2' 'a 1 2 3'
expect different 'a' 'a\nb'
expect different '...\nb' 'a'
expect different 'a' ''

pages=("${@:3}")
# shellcheck disable=SC2016  # a Markdown fence
((${#pages[@]})) ||
    mapfile -t pages < <(grep -rl --include='*.md' '^```console$' "$source_dir"/{README.md,docs} | sort)
((${#pages[@]})) || { echo "No page has a console block" >&2 && exit 1; }

for page in "${pages[@]}"; do
    # A busy machine can make a job late, which changes the output. A wrong page fails every time.
    for _ in 1 2 3; do
        if report=$(run_page "$page"); then
            echo "${page#"$source_dir"/} shows what the programs print"
            continue 2
        fi
    done
    printf '%s\n%s\n' "$page" "$report" >&2
    exit 1
done
