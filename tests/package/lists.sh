#!/usr/bin/env bash
# lists.sh SOURCE BIN: the manual lists exactly the kinds of event, the configuration keys and the
# metrics that the programs have.
# shellcheck disable=SC2016  # The backticks are Markdown's.
set -euo pipefail
source_dir=$(realpath "$1")
PATH=$(realpath "$2"):$PATH
export LC_ALL=C
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
status=0

# compare WHAT DOCUMENTED REAL, where each list has an item on a line
compare() {
    local differences
    differences=$(comm -3 <(sort -u <<<"$2") <(sort -u <<<"$3") |
        sed 's/^\t/  missing from the manual: /; t; s/^/  only in the manual: /')
    if [[ -z $3 || -n $differences ]]; then
        printf '%s:\n%s\n' "$1" "${differences:-  none were found}" >&2
        status=1
    else
        echo "$1: $(sort -u <<<"$3" | wc -l) agree"
    fi
}

# rows PAGE HEADING: the rows of the tables under that heading
rows() {
    awk -v heading="$2" '
        /^```/ { fenced = !fenced }
        /^#+ / && !fenced { sub(/^#+ /, ""); inside = $0 == heading }
        inside && /^\| `/' "$source_dir/docs/$1"
}

first_column() {
    cut -d '|' -f 2 | grep -oE '`[a-z0-9_]+`' | tr -d '`'
}

# No program lists the kinds of event, so they are read from the source, whatever its files and
# line breaks. A kind follows a severity, is assigned to a member, or is among the decisions' names.
event_kinds() {
    local word='"[a-z_]+"'
    find "$source_dir"/{lib,platform,daemon,tools} -name '*.[ch]pp' -exec sed 's|//.*||' {} + |
        tr -d ' \n' |
        grep -oE -e "Severity::[a-z]+,($word|[A-Za-z_.]+\?$word:$word)," -e "\.[a-z_]*kind=$word" \
            -e "\{\"reassign\"(,$word)+" |
        grep -oE "$word" | tr -d '"'
}

compare "kinds of event" "$(rows daemon.md Events | first_column)" "$(event_kinds)"

# Each table names its keys when it refuses a strange one.
accepted_keys() {
    haofctl plan --config haof.toml 2>&1 |
        sed -n "s/,\| and\|['?]//g; s/.*\(The choices are\|did you mean\) //p" | tr ' ' '\n' || true
}

echo 'zzzzzzzz = 1' >haof.toml
for name in $(accepted_keys); do
    table="[$name]"
    [[ $name != task ]] || table="[[task]]"
    printf '%s\nzzzzzzzz = 1\n' "$table" >haof.toml
    compare "keys of $table" "$(rows configuration.md "\`$table\`" | first_column)" "$(accepted_keys)"
done
[[ -n ${table-} ]] || compare "tables of the configuration" "" ""

# A board profile is read in order, so the strange key goes into one that is otherwise sound.
profile=$(find "$source_dir"/{lib,platform} -name jetson-tx2.toml)
printf '[board]\nprofile = "board.toml"\n' >haof.toml
sed '1i zzzzzzzz = 1' "$profile" >board.toml
compare "keys of a board profile" \
    "$(rows configuration.md 'Board profiles' | first_column && printf '%s\n' thermal cluster wear)" \
    "$(accepted_keys)"
for table in '[thermal]' '[[cluster]]' '[wear]'; do
    awk -v table="$table" '{ print } $0 == table { print "zzzzzzzz = 1" }' "$profile" >board.toml
    compare "keys of $table" "$(rows configuration.md "\`$table\`" | first_column)" "$(accepted_keys)"
done

# Metrics are compared with their labels, as `name label label`.
documented_metrics() {
    local row name labels
    while read -r row; do
        labels=$(cut -d '|' -f 2- <<<"$row" | first_column | sed 's/^/ /' | tr -d '\n') || true
        for name in $(first_column <<<"$row"); do
            echo "haof_$name$labels"
        done
    done < <(rows monitoring.md Prometheus)
}

printf '[[task]]\nname = "t"\ncommand = ["true"]\nperiod = "500ms"\nwcet = "100ms"\n' >haof.toml
haofd --emulate --config haof.toml --state-dir state --duration 2s 2>log || { cat log >&2 && exit 1; }
compare metrics "$(documented_metrics)" \
    "$(haofctl --state-dir state metrics | sed -E '/^#/d; s/ [^ ]+$//; s/="[^"]*"|\}//g; s/[{,]/ /g')"
exit "$status"
