#!/usr/bin/env bash
# links.sh SOURCE: every relative link in the manual leads to a file, every anchor to a heading,
# and the index leads to every page.
set -euo pipefail
cd "$1"
status=0 count=0

fail() {
    echo "$1" >&2
    status=1
}

without_code_blocks() {
    awk '/^```/ { fenced = !fenced; next } !fenced' "$1"
}

# An anchor is made as on GitHub: lower case, no punctuation, and a hyphen for each space.
anchors_of() {
    without_code_blocks "$1" | sed -nE 's/^#+ //p' | tr '[:upper:] ' '[:lower:]-' | tr -cd 'a-z0-9_\n-'
}

while read -r page; do
    while read -r link; do
        target=$(dirname "$page")/${link%%#*}
        [[ $link != \#* ]] || target=$page
        if [[ ! -e $target ]]; then
            fail "$page: $link leads to no file"
        elif [[ $link == *\#* ]] && ! grep -qxF -- "${link#*#}" <<<"$(anchors_of "$target")"; then
            fail "$page: $link leads to no heading"
        fi
        ((++count))
    done < <(without_code_blocks "$page" | grep -oE '\]\([^)]+\)' | sed -E 's/^..|.$//g; /^[a-z]+:/d')
    [[ $page == *README.md ]] || grep -qF "](${page#docs/})" docs/README.md ||
        fail "docs/README.md does not list $page"
done < <(find README.md docs -name '*.md')

((count > 100)) || fail "only $count links were found"
echo "$count links were checked"
exit "$status"
