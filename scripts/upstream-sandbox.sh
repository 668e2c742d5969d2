#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Runs one directory of FRR's own topotests, which expect a machine of their own with FRR installed.
# Call it as process 1 of new mount, network, UTS and PID namespaces.
# usage: upstream-sandbox.sh <stock|patched> SUITE OUTPUT_DIRECTORY

# shellcheck source-path=SCRIPTDIR
source "$(dirname "$0")/common.sh"

flavour=$1 suite=$2 output=$3
stage=$build/stage
[[ $$ -eq 1 ]] || die "upstream-sandbox.sh needs namespaces of its own"

# overlay DIRECTORY: adds Debian's frr package to it, and keeps every change in memory.
overlay() {
  local lower=$1
  [[ ! -d $build/stock$1 ]] || lower=$build/stock$1:$1
  mkdir -p "/run/overlay$1"/{upper,work}
  mount -t overlay overlay \
    -o "lowerdir=$lower,upperdir=/run/overlay$1/upper,workdir=/run/overlay$1/work" "$1"
}

isolate() {
  local directory
  for directory in /proc/sys/{fs,kernel,vm}; do mount --bind -o ro "$directory" "$directory"; done
  mount -t tmpfs tmpfs /run
  mkdir /run/{checkout,frr}
  mount --rbind "$top" /run/checkout
  for directory in /etc /usr /var; do overlay "$directory"; done
  mount -t tmpfs tmpfs /tmp
  mkdir -p "$top" /var/lib/frr
  mount --rbind /run/checkout "$top"
  ip link set lo up
  sed -i '/^frr\(vty\)\?:/d' /etc/passwd /etc/group
  echo 'frr:x:0:0::/nonexistent:/bin/false' >>/etc/passwd
  printf '%s\n' frr:x:0: frrvty:x:0:frr >>/etc/group
  rm -f /etc/frr/*
  ldconfig /usr/lib/*-*/frr
}

# The daemons that the stage lacks, such as pathd, stay Debian's.
install_stage() {
  local daemon state
  for daemon in "$stage"/sbin/{zebra,*d}; do ln -sf "$daemon" /usr/lib/frr/; done
  # Our vtysh has no commands for pathd.
  grep -rqs --include='*.py' RD_PATH "$build/frr/src/tests/topotests/$suite" ||
    ln -sf "$stage/bin/vtysh" /usr/bin/
  for daemon in isisd zebra; do
    rm "/usr/lib/frr/$daemon"
    printf '#!/bin/sh\nexec "%s" -M detour "$@"\n' "$stage/sbin/$daemon" >"/usr/lib/frr/$daemon"
    chmod +x "/usr/lib/frr/$daemon"
  done

  # The framework gives each router its own standard directories, so the stage's must lead there.
  state=$(<"$stage/state-directory")
  mount -t tmpfs tmpfs "$stage/etc"
  mount -t tmpfs tmpfs "$stage/var"
  mkdir -p "${state%/*}" "$stage/var/lib"
  ln -s /etc/frr "$stage/etc/frr"
  ln -s /run/frr "$state"
  ln -s /var/lib/frr "$stage/var/lib/frr"
}

export PATH=/usr/sbin:/usr/bin:/sbin:/bin
isolate
[[ $flavour == stock ]] || install_stage
cd "$build/frr/src/tests/topotests" || exit
# After one failure the framework skips the rest of a suite, and no pseudowire comes up without MPLS.
selection=()
[[ -d /proc/sys/net/mpls ]] || selection=(-k 'not test_ldp_pseudowires')
# Not exec: process 1 has to reap the daemons.
PYTHONDONTWRITEBYTECODE=1 PYTHONPATH=$top/topotests/upstream:$PWD:$top/topotests "$python" -m pytest \
  -p spare_the_host -p no:cacheprovider --rundir="$output/run" --junitxml="$output/report.xml" \
  "${selection[@]}" "$suite" &
wait $!
