# shellcheck shell=bash
# Downloads and unpacks Debian packages of any architecture. It uses the machine's sources and keys
# with a state of its own under build/, so it installs nothing and needs no root.

# private_apt apt-get|apt-cache ARGUMENT...: for $APT_ARCH, arm64 by default.
private_apt() {
    local arch=${APT_ARCH:-arm64}
    local state=$PROJECT/build/apt/$arch
    local options=(-o APT::Architecture="$arch" -o APT::Architectures="$arch"
        -o Dir::State="$state" -o Dir::State::status=/dev/null -o Dir::Cache="$state"
        -o Dir::Cache::pkgcache=packages.bin -o Acquire::Languages=none -o Acquire::Retries=3
        -o APT::Install-Recommends=false -o APT::Sandbox::User="$(id -un)")
    mkdir -p "$state/lists/partial" "$state/archives/partial"
    (
        flock 9
        # Debian drops a package from its mirrors once it is superseded.
        if [[ -z $(find "$state" -maxdepth 1 -name updated -mmin -60) ]]; then
            apt-get "${options[@]}" -qq update >&2 && touch "$state/updated"
        fi
    ) 9>"$state/lock" || return
    "$1" "${options[@]}" "${@:2}"
}

# The names of these packages and of all that they depend on.
with_dependencies() {
    private_apt apt-get --simulate install "$@" | awk '$1 == "Inst" { print $2 }'
}

# unpack FOLDER PACKAGE...: runs no maintainer script. FOLDER/sources gets a line for each, which
# names its source package as Built-Using does.
unpack() {
    local folder=$1 downloads file
    mkdir -p "$folder"
    downloads=$(mktemp -d "$folder/downloads.XXXXXX")
    (cd "$downloads" && private_apt apt-get -qq download "${@:2}")
    for file in "$downloads"/*.deb; do
        dpkg-deb --fsys-tarfile "$file" | tar -x -C "$folder" --keep-directory-symlink
        # shellcheck disable=SC2016  # dpkg's own variables
        dpkg-deb --show --showformat='${source:Package} (= ${source:Version})\n' "$file"
    done >>"$folder/sources"
    rm -r "$downloads"
}

# build_once FOLDER FUNCTION INPUT...: calls FUNCTION with FOLDER empty, unless it has finished
# there before with the same input files.
build_once() {
    local folder=$1 inputs
    inputs=$(cat "${@:3}" | cksum)
    [[ ! -f $folder/inputs || $(<"$folder/inputs") != "$inputs" ]] || return 0
    rm -rf "$folder"
    mkdir -p "$folder"
    "$2" "$folder"
    echo "$inputs" >"$folder/inputs"
}
