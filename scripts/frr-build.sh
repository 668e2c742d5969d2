# shellcheck shell=bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Builds the few FRR daemons that the labs need, to run in place from a stage directory.
# shellcheck disable=SC2154  # common.sh sets the paths.

# A UNIX socket's path holds 107 bytes, and FRR appends a path space and a name to this one.
state_directory() {
  local directory=$1/var/run/frr
  ((${#directory} <= 72)) || directory=/run/detour-$(digest <<<"$1")/frr
  echo "$directory"
}

frr_options() {
  local release=$1 stage=$2 state
  state=$(state_directory "$stage")
  printf '%s\n' --prefix="$stage" --enable-multipath=256 --enable-{user,group}=root \
    --disable-{static,doc,protobuf,zeromq,rpki,snmp,ospfapi,ospfclient} \
    --disable-{ripd,ripngd,ospfd,ospf6d,nhrpd,eigrpd,babeld,watchfrr,pimd,pim6d,pbrd} \
    --disable-{fabricd,vrrpd,pathd,bgp-vnc,bgp-bmp,version-build-config} \
    --without-pkg-git-version PYTHON="$python" CC="$cc" CXX="$cxx" \
    CFLAGS="-O2 ${DETOUR_DEBUG_INFO:--g1}"
  case $release in
    8.4.4) printf '%s\n' --sysconfdir="$stage/etc/frr" --localstatedir="$state" ;;
    *) printf '%s\n' --sysconfdir="$stage/etc" --localstatedir="$stage/var" \
      --runstatedir="${state%/frr}" ;;
  esac
}

# build_frr RELEASE TREE OPTION...: builds TREE/frr/src in TREE/frr/obj, into TREE/stage.
build_frr() {
  local release=$1 frr=$2/frr stage=$2/stage options key
  mapfile -t options < <(frr_options "$release" "$stage")
  options+=("${@:3}")
  key=$(digest <<<"${options[*]}")
  if ! is_current "$frr/configured" "$key"; then
    rm -rf "$frr"/{obj,configured,installed} "${stage:?}"/{bin,sbin,lib,share}
    step frr-configure "Configuring FRR $release" \
      configure_in "$frr/obj" ../src/configure "${options[@]}"
    echo "$key" >"$frr/configured"
  fi
  key=$(<"$frr/patched")
  if ! is_current "$frr/installed" "$key" || [[ ! -x $stage/sbin/isisd ]]; then
    rm -f "$frr/installed"
    step frr-build "Building FRR $release (some minutes, the first time)" make -C "$frr/obj" -j"$cores"
    step frr-install "Staging FRR in $stage" stage_frr "$frr/obj"
    echo "$key" >"$frr/installed"
  fi
  mkdir -p "$stage"/{etc/frr,var/lib/frr,var/run/frr}
  state_directory "$stage" >"$stage/state-directory"
  if [[ $EUID -eq 0 ]]; then mkdir -p "$(<"$stage/state-directory")"; fi
  [[ -e $stage/etc/frr/vtysh.conf ]] ||
    echo 'service integrated-vtysh-config' >"$stage/etc/frr/vtysh.conf"
}

# Not in parallel: libtool relinks each library against those installed before it.
stage_frr() { make -C "$1" install; }

configure_in() {
  mkdir -p "$1"
  env --chdir="$1" "${@:2}"
}
