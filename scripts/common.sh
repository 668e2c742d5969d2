# shellcheck shell=bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Paths, messages and logged steps, shared by every script.
# shellcheck disable=SC2034  # The scripts that source this file use the variables.

set -euo pipefail

top=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd -P)
build=$top/build
logs=$build/logs
cache=${DETOUR_CACHE_DIR:-${XDG_CACHE_HOME:-${HOME:-/var/tmp}/.cache}/detour}
cores=${DETOUR_JOBS:-$(nproc)}

# Debian's Python has the packages that we install; one earlier on PATH may not.
python=/usr/bin/python3
export PATH=$PATH:/usr/sbin:/sbin

say() { printf '%s\n' "$*"; }

die() {
  printf 'dev: %s\n' "$*" >&2
  exit 1
}

need_root() {
  [[ $EUID -eq 0 ]] || die "root is needed to $1. Run this again as root, or with sudo."
}

digest() { sha256sum | cut -c1-16; }

# is_current STAMP KEY: did the step that writes STAMP last finish with these inputs?
is_current() { [[ -f $1 && $(<"$1") == "$2" ]]; }

# locked FILE COMMAND...: several checkouts share the cache, and several runs one checkout.
locked() {
  local lock
  mkdir -p "$(dirname "$1")"
  exec {lock}>"$1"
  if ! flock --nonblock "$lock"; then
    say "Waiting for another run that holds $1"
    flock "$lock"
  fi
  "${@:2}" {lock}>&-
  exec {lock}>&-
}

# step NAME TITLE COMMAND...: runs COMMAND into NAME.log, and shows that it is alive.
# Calling it in a condition would turn off `set -e` inside COMMAND.
step() {
  local log=$logs/$1.log title=$2 started=$SECONDS status ticker
  mkdir -p "$logs"
  say "$title"
  : >"$log"
  show_progress "$log" "$BASHPID" &
  ticker=$!
  set +e
  (
    set -e
    "${@:3}"
  ) >>"$log" 2>&1 </dev/null
  status=$?
  kill "$ticker" 2>/dev/null
  wait "$ticker" 2>/dev/null
  set -e
  if ((status != 0)); then
    tail -n 40 "$log" >&2
    die "failed: $title. The log is $log"
  fi
  if ((SECONDS - started >= 15)); then say "  done in $((SECONDS - started)) s"; fi
}

show_progress() {
  local log=$1 parent=$2 started=$SECONDS
  while sleep 20 >/dev/null 2>&1 && kill -0 "$parent" 2>/dev/null; do
    say "  $((SECONDS - started)) s: $(tail -n 1 "$log" | tr -s ' ' | cut -c1-90)"
  done
}

# The value of a variable in the module's Makefile. make may first regenerate that file, aloud.
module_variable() { make --silent -C "$build/module" "print-$1" | tail -n 1; }

# The Debian release in which an FRR release is built.
suite_of() {
  case $1 in
    8.4.4) echo bookworm ;;
    10.3 | 10.7) echo trixie ;;
    *) die "FRR $1 is not supported; the releases are 8.4.4, 10.3 and 10.7" ;;
  esac
}

# The release to build here. other-release.sh can choose another than this Debian's own.
frr_release() { if [[ ${DETOUR_RELEASE:-} ]]; then echo "$DETOUR_RELEASE"; else host_release; fi; }

# The release that this Debian ships.
host_release() {
  case $(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release) in
    bookworm) echo 8.4.4 ;;
    trixie) echo 10.3 ;;
    *) die "./dev needs Debian 12 or 13. Elsewhere, use ./configure: see docs/building.md" ;;
  esac
}
