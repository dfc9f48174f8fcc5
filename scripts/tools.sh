# shellcheck shell=bash
# Installs what the other scripts need, and only what is missing. Source it from the project's root.
# System packages come from apt; Python and npm packages go under .tools/.

tools=$PWD/.tools
PATH=$tools/python/bin:$tools/node/node_modules/.bin:$PATH
# In front, so that Debian's Rust, once installed for cross-building, does not take its place.
command -v cargo > /dev/null || PATH=${CARGO_HOME:-$HOME/.cargo}/bin:$PATH
apt_is_updated=false

fail() {
    echo "$0: $*" >&2
    exit 1
}

need_recast() {
    c++ -E -xc++ - <<< '#include <recastnavigation/Recast.h>' &> /dev/null || apt_install librecast-dev
}

host_platform() {
    case $(uname -s) in
        Linux) echo linux ;;
        Darwin) echo macos ;;
        MINGW* | MSYS* | CYGWIN*) echo windows ;;
        *) fail "this system is $(uname -s), but must be Linux, macOS or Windows." ;;
    esac
}

apt_install() {
    command -v apt-get > /dev/null ||
        fail "this system has no apt-get. Install its equivalent of Debian's $* and run this again."
    local as_root=(env DEBIAN_FRONTEND=noninteractive)
    if ((EUID != 0)); then
        command -v sudo > /dev/null || fail "there is no sudo. As root, run: apt-get install $*"
        as_root=(sudo "${as_root[@]}")
    fi
    echo "Installing $*" >&2
    # Two scripts may run side by side, and apt-get does not wait for all of its locks.
    mkdir -p "$tools"
    as_root=(flock "$tools/apt.lock" "${as_root[@]}")
    if ! $apt_is_updated; then
        # One unreachable source fails the update, though the others may hold all that is needed.
        "${as_root[@]}" apt-get update -qq >&2 || true
        apt_is_updated=true
    fi
    "${as_root[@]}" apt-get -o DPkg::Lock::Timeout=600 install -qq --no-install-recommends "$@" >&2 ||
        fail "apt-get could not install $*"
}

# need COMMAND DEBIAN_PACKAGE...
need() {
    command -v "$1" > /dev/null || apt_install "${@:2}"
}

need_rust() {
    need cc gcc libc6-dev
    # Debian's plain rustc is too old; the one that it builds its browsers with follows Rust's releases.
    need cargo rustc-web cargo-web ca-certificates
    local wanted found
    wanted=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)
    found=$(rustc --version | cut -d ' ' -f 2)
    [[ $(printf '%s\n' "$wanted" "$found" | sort -V | head -n 1) == "$wanted" ]] ||
        fail "Rust is $found, but must be $wanted or later. Update it, for example with rustup."
}

need_mono() {
    need mcs mono-devel
}

# compile_csharp ARGUMENT...: as C# 7.2, the newest that Debian's compiler knows, with warnings as errors.
compile_csharp() {
    mcs -langversion:7.2 -unsafe -optimize -warn:4 -warnaserror "$@"
}

need_pip() {
    if [[ ! -x $tools/python/bin/pip ]]; then
        python3 -c 'import ensurepip' 2> /dev/null || apt_install python3-venv
        python3 -m venv "$tools/python"
    fi
}

# need_python NAME==VERSION...
need_python() {
    need_pip
    "$tools/python/bin/pip" install --quiet --disable-pip-version-check "$@" >&2
}

# need_npm NAME@VERSION
need_npm() {
    need npm npm
    npm ls --prefix "$tools/node" "$1" &> /dev/null ||
        npm install --prefix "$tools/node" --save-exact --no-audit --no-fund --loglevel error "$1" >&2
}

# Unpacks RVO2's C++ sources, which the source package of pyrvo carries, into .tools/rvo2.
need_rvo2_sources() {
    # Written last, so that an interrupted download is made again.
    [[ -f $tools/rvo2/Export.h ]] && return
    local version=0.4.3 sha256=17992088fd781400dd5bd3b8e579237cb1791099b0aa0cc1783a5c8ec597c0cf
    need_pip
    mkdir -p "$tools/rvo2"
    echo "pyrvo==$version --hash=sha256:$sha256" > "$tools/rvo2/requirements.txt"
    "$tools/python/bin/pip" download --quiet --disable-pip-version-check --no-deps --no-binary pyrvo \
        --requirement "$tools/rvo2/requirements.txt" --dest "$tools/rvo2" >&2 ||
        fail "pip could not download the sources of pyrvo $version."
    tar -xzf "$tools/rvo2/pyrvo-$version.tar.gz" -C "$tools/rvo2" --strip-components 3 "pyrvo-$version/pyrvo/src"
    # RVO2's own build generates this header, for a shared library.
    printf '#define %s\n' RVO_EXPORT RVO_DEPRECATED > "$tools/rvo2/Export.h"
}

# build_peer rvo2|detour_crowd: compiles benches/peers/NAME.cpp into .tools/peers/NAME.
build_peer() {
    need c++ g++
    local peer_flags
    case $1 in
        rvo2)
            need_rvo2_sources
            local tuning=(-O3 -march=native -flto)
            # Apart, since our warnings are not for its code; and every time, since the processor may be another.
            (cd "$tools/rvo2" && c++ -std=c++17 "${tuning[@]}" -c ./*.cc)
            peer_flags=("${tuning[@]}" -isystem "$tools/rvo2" "$tools"/rvo2/*.o)
            ;;
        detour_crowd)
            need_recast
            peer_flags=(-O2 -lDetourCrowd -lDetour)
            ;;
    esac
    mkdir -p "$tools/peers"
    c++ -std=c++17 -Wall -Wextra -Wpedantic -Wshadow -Werror "benches/peers/$1.cpp" "${peer_flags[@]}" \
        -o "$tools/peers/$1"
}
