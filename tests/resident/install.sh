#!/usr/bin/env bash
# install.sh BUILD: installs the header, moves the prefix, and builds the example against it.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
example=$here/../../examples/resident/count_words.c
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT

cmake --install "$1" --component development --prefix "$scratch/first"
mv "$scratch/first" "$scratch/prefix"

cmake -S "$here/consumer" -B "$scratch" -G Ninja -DCMAKE_PREFIX_PATH="$scratch/prefix"
cmake --build "$scratch"

read -ra flags < <(PKG_CONFIG_LIBDIR=$scratch/prefix/share/pkgconfig pkg-config --cflags haof-task)
flags+=(-Wall -Wextra -Wpedantic -Werror)
cc -std=c99 "${flags[@]}" "$example" -o "$scratch/as_c99"
c++ -std=c++11 -x c++ "${flags[@]}" "$example" -o "$scratch/as_cxx11"

for program in by_cmake as_c99 as_cxx11; do
    [[ $(printf 'run 0 0 4\na b\n' | "$scratch/$program") == $'ready\ndone 0 17\n1 lines, 2 words' ]]
done
