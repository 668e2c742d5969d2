# shellcheck shell=bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Provides FRR without our patches in build/stock, laid out as Debian's package is.
# shellcheck disable=SC2154  # common.sh sets the paths.

# Each program gets a launcher that finds its own libfrr.
provide_stock_frr() {
  local release=$1 stock=$build/stock download version libraries program launcher
  download=$(download_of "$release")
  version=$(<"$download/version")
  is_current "$stock/version" "$version $stock" && return
  rm -rf "$stock"
  mkdir -p "$stock"/{bin,sbin}
  if compgen -G "$download/frr_*.deb" >/dev/null; then
    dpkg-deb --extract "$download"/frr_*.deb "$stock"
  else
    step frr-stock "Building FRR $release without the patches" \
      build_stock_frr "$release" "$stock"
  fi
  libraries=$(echo "$stock"/usr/lib/*-*/frr)
  for program in "$stock"/usr/lib/frr/{zebra,*d} "$stock/usr/bin/vtysh"; do
    launcher=$stock/sbin/${program##*/}
    [[ $program != */vtysh ]] || launcher=$stock/bin/vtysh
    printf '#!/bin/sh\nLD_LIBRARY_PATH="%s" exec "%s" "$@"\n' "$libraries" "$program" >"$launcher"
    chmod +x "$launcher"
  done
  echo "$version $stock" >"$stock/version"
}

# build_stock_frr RELEASE DESTINATION OPTION...
# With the stage's own options and layout, so that ccache has what the patches leave alone.
build_stock_frr() {
  local release=$1 work=$build/stock-frr options
  mapfile -t options < <(frr_options "$release" "$build/stage")
  rm -rf "$work"
  mkdir -p "$work"
  cp -a "$(download_of "$release")/source" "$work/src"
  configure_in "$work/obj" ../src/configure "${options[@]}" "${@:3}" --disable-rpath \
    --prefix=/usr --sbindir=/usr/lib/frr --libdir="/usr/lib/$(gcc -print-multiarch)/frr" \
    --sysconfdir=/etc --localstatedir=/var --runstatedir=/run
  make -C "$work/obj" -j"$cores"
  make -C "$work/obj" install DESTDIR="$2"
  rm -rf "$work"
}
