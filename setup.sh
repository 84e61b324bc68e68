#!/usr/bin/env bash
# Makes .venv: the workbench, its development tools, and a SWI-Prolog that janus can use.
# The Makefile runs this when needed. Running it again is safe.
set -euo pipefail
cd "$(dirname "$0")"

readonly PYTHON=${PYTHON:-python3}
readonly VENV=$PWD/.venv
readonly PRIVATE_PROLOG=$VENV/swi-prolog # workbench/engine/installation.py looks here
readonly OLDEST_PROLOG_FOR_JANUS=90112
readonly SUITE_WITH_RECENT_PROLOG=trixie

say() { echo "setup: $*" >&2; }

give_up() {
    say "$1"
    say "Install Python 3.11 or later with its headers and venv module, a C compiler, and"
    say "SWI-Prolog 9.1.12 or later (https://www.swi-prolog.org/Download.html); then try again."
    exit 1
}

debian_suite() {
    [[ -r /etc/os-release ]] || return 0
    (. /etc/os-release && if [[ $ID == debian ]]; then echo "${VERSION_CODENAME:-}"; fi)
}

has_recent_prolog() {
    local version
    version=$(swipl --dump-runtime-variables 2>/dev/null | sed -n 's/^PLVERSION="\(.*\)";/\1/p')
    ((${version:-0} >= OLDEST_PROLOG_FOR_JANUS))
}

python_can() { "$PYTHON" -c "$1" 2>/dev/null; }

install_build_tools() {
    local missing=() as_root=()
    local headers='import os, sysconfig; os.stat(sysconfig.get_path("include") + "/Python.h")'
    python_can 'import ensurepip' || missing+=(python3-venv)
    python_can "$headers" || missing+=(python3-dev)
    echo '#include <stdio.h>' | cc -E - &>/dev/null || missing+=(gcc libc6-dev)
    ((${#missing[@]})) || return 0
    [[ $(debian_suite) ]] || give_up "this system lacks what Debian calls ${missing[*]}."
    if ((EUID)); then
        command -v sudo >/dev/null || give_up "ask an administrator to install ${missing[*]}."
        as_root=(sudo)
    fi
    say "installing ${missing[*]} with apt-get"
    ${as_root[@]+"${as_root[@]}"} apt-get -qq update
    ${as_root[@]+"${as_root[@]}"} apt-get -qq install --no-install-recommends "${missing[@]}"
}

# The addresses in the machine's own apt sources that serve Debian's main archive.
debian_mirrors() {
    apt-get indextargets --no-release-info --format '$(RELEASE) $(COMPONENT) $(REPO_URI)' |
        awk -v suite="$1" '($1 == suite || $1 ~ /^(old)*stable$/) && $2 == "main" { print $3 }' |
        awk '!seen[$0]++'
}

# Downloads packages into the current folder with an apt state of its own, so that it needs
# no root and leaves the system's package lists alone.
download_prolog() {
    local suite=$1 allocator=libtcmalloc-minimal4t64 mirror
    [[ $suite == bookworm ]] && allocator=libtcmalloc-minimal4
    local apt=(apt-get -qq -o "Dir::Etc::sourcelist=$PWD/sources.list" -o Dir::Etc::sourceparts=-
        -o "Dir::State::lists=$PWD/lists" -o "Dir::Cache=$PWD/cache" -o Acquire::Languages=none
        -o "APT::Sandbox::User=$(id -un)" -o Debug::NoLocking=true)
    mkdir -p lists/partial cache/archives/partial
    for mirror in $(debian_mirrors "$suite"); do
        printf "deb %s %s main\n" "$mirror" "$suite" "$mirror" "$SUITE_WITH_RECENT_PROLOG" |
            sort -u >sources.list
        "${apt[@]}" update &&
            "${apt[@]}" download "$allocator/$suite" "libgmp10/$suite" \
                "swi-prolog-core/$SUITE_WITH_RECENT_PROLOG" \
                "swi-prolog-core-packages/$SUITE_WITH_RECENT_PROLOG" &&
            return
    done
    give_up "could not download SWI-Prolog from any Debian mirror in apt's sources."
}

install_private_prolog() {
    local suite package
    suite=$(debian_suite)
    [[ $suite == bookworm || $suite == trixie ]] || give_up "found no recent SWI-Prolog."
    say "installing SWI-Prolog from Debian 13's packages into .venv (the system is not changed)"
    downloads=$(mktemp -d)
    trap 'rm -rf "$downloads"' EXIT
    (cd "$downloads" && download_prolog "$suite")
    for package in "$downloads"/*.deb; do dpkg -x "$package" "$downloads/root"; done

    rm -rf "$PRIVATE_PROLOG"
    mv "$downloads/root/usr/lib/swi-prolog" "$PRIVATE_PROLOG"
    mkdir -p "$PRIVATE_PROLOG/shared"
    find "$downloads/root/usr/lib" -name 'lib*.so*' -exec cp -P {} "$PRIVATE_PROLOG/shared" \;
    cat >"$VENV/bin/swipl.new" <<'WRAPPER'
#!/bin/sh
# Runs the SWI-Prolog that setup.sh unpacked into this environment.
export SWI_HOME_DIR="${0%/*}/../swi-prolog"
export LD_LIBRARY_PATH="$SWI_HOME_DIR/shared${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}"
export LC_ALL=C.UTF-8 # Under the C locale it aborts on an accent in its own path.
exec "$SWI_HOME_DIR"/bin/*/swipl "$@"
WRAPPER
    chmod +x "$VENV/bin/swipl.new"
    "$VENV/bin/swipl.new" -f none -q -g 'make_library_index(swi(library))' -t halt
    mv "$VENV/bin/swipl.new" "$VENV/bin/swipl"
}

install_janus() {
    "$VENV/bin/pip" show --quiet janus-swi 2>/dev/null && return
    say "building janus-swi, which embeds SWI-Prolog in Python"
    local link=
    if [[ -d $PRIVATE_PROLOG ]]; then
        # $ORIGIN is .venv/lib/python3.N/site-packages/janus_swi. The old kind of run path
        # also serves the libraries that libswipl needs in its turn.
        link='-Wl,--disable-new-dtags,-rpath,$ORIGIN/../../../../swi-prolog/shared'
    fi
    # A cached wheel could be linked with another SWI-Prolog.
    LIBRARY_PATH=$PRIVATE_PROLOG/shared LDFLAGS=$link \
        "$VENV/bin/pip" install --quiet --no-cache-dir janus-swi
}

export PIP_DISABLE_PIP_VERSION_CHECK=1
install_build_tools
python_can 'import sys; sys.exit(sys.version_info < (3, 11))' || give_up "$PYTHON is too old."
if [[ ! -x $VENV/bin/pip ]]; then
    say "creating the Python environment .venv"
    "$PYTHON" -m venv "$VENV"
fi
PATH=$VENV/bin:$PATH
has_recent_prolog || install_private_prolog
install_janus
say "installing the workbench and its Python packages into .venv"
"$VENV/bin/pip" install --quiet --editable '.[janus,nltk,dask,dev]'
# Under the C locale, Python 3.11 fails to start if this file has an accent, so make it relative.
for link in "$VENV"/lib/python*/site-packages/*tfs_workbench.pth; do echo ../../../.. >"$link"; done
touch "$VENV/ready"
