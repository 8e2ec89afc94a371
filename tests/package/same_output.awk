# awk -f same_output.awk SHOWN PRINTED: exits 0 if a command printed what the manual shows.
# docs/contributing/tests.md says what may vary.

function normalised(line) {
    line = " " line " "
    gsub(/ \/[^ ,:]+/, " PATH", line)
    gsub(/[0-9]+(\.[0-9]+)?(e[-+]?[0-9]+)?/, "#", line)
    gsub(/[,;:.)"]/, " & ", line)
    gsub(/[ \t]+/, " ", line)
    gsub(/# ?(ns|us|ms|s|min|h|d|y) /, "TIME ", line)
    return line
}

# Whether the shown lines from `s` on match the printed lines from `p` on.
function match_from(s, p) {
    if (s > shown_count) {
        return p > printed_count
    }
    if (is_cut[s] && shown[s] == " ") {
        return match_from(s + 1, p) || (p <= printed_count && match_from(s, p + 1))
    }
    if (p > printed_count || (is_cut[s] ? index(printed[p], shown[s]) != 1 : printed[p] != shown[s])) {
        return 0
    }
    return match_from(s + 1, p + 1)
}

NF == 0 { next }

FILENAME == ARGV[1] {
    is_cut[++shown_count] = sub(/(^| )\.\.\.$/, "")
    shown[shown_count] = normalised($0)
    next
}

{ printed[++printed_count] = normalised($0) }

# A table may hold an infinity, but a sentence must put it in words, even one that a page leaves out.
/ -?(inf|nan)\.( |$)/ { garbled = 1 }

END { exit garbled || !match_from(1, 1) }
