#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# ./dev build: the patched FRR and the module, staged to run in place.

# shellcheck source-path=SCRIPTDIR
source "$(dirname "$0")/common.sh"
source "$top/scripts/apt.sh"
source "$top/scripts/compiler.sh"
source "$top/scripts/dependencies.sh"
source "$top/scripts/frr-source.sh"
source "$top/scripts/frr-build.sh"
source "$top/scripts/frr-stock.sh"

tree=$build
frr_extra=()
module_extra=(CXXFLAGS="${DETOUR_DEBUG_INFO:--g1}")
frr_only=false
own_stock=false
for option; do
  case $option in
    --frr-only) frr_only=true ;;
    --sanitize | --sanitize-stock)
      [[ $option == --sanitize ]] || own_stock=true
      tree=$build/sanitize
      logs=$tree/logs
      frr_extra=(--enable-{address,undefined}-sanitizer --disable-bgpd CFLAGS='-O0 -g1')
      module_extra=(--enable-module-sanitizers CXXFLAGS=-O0)
      ;;
    *) die "build: unknown option $option; see ./dev help" ;;
  esac
done

build_module() {
  local options=(--with-frr-source="$tree/frr/src" --with-frr-build="$tree/frr/obj"
    --enable-werror CC="$cc" CXX="$cxx" "${module_extra[@]}") key
  [[ ! -e $top/config.status ]] ||
    die "the checkout is configured in place; run 'make distclean' before using ./dev"
  [[ -x $top/configure && -f $top/Makefile.in && -f $top/build-aux/depcomp ]] ||
    step module-bootstrap "Generating configure" autoreconf --install "$top"
  key=$(cat - "$tree/frr/configured" <<<"${options[*]}" | digest)
  if ! is_current "$tree/module/configured" "$key"; then
    rm -rf "$tree/module"
    step module-configure "Configuring the module" configure_in "$tree/module" \
      "$(realpath -m --relative-to="$tree/module" "$top/configure")" "${options[@]}"
    echo "$key" >"$tree/module/configured"
  fi
  step module-build "Building the module" \
    make -C "$tree/module" -j"$cores" install INSTALL='install --compare'
}

# It must outlive the memory errors that our patches fix.
build_sanitized_stock() {
  local key options=("${frr_extra[@]}" CFLAGS='-O0 -g1 -fsanitize-recover=address')
  key=$(cat "$(download_of "$release")/version" - <<<"${options[*]}" | digest)
  is_current "$tree/stock/version" "$key" && return
  rm -rf "$tree/stock"
  step frr-stock "Building FRR $release without the patches" \
    build_stock_frr "$release" "$tree/stock" "${options[@]}"
  echo "$key" >"$tree/stock/version"
}

build_all() {
  patch_frr "$release" "$tree/frr"
  build_frr "$release" "$tree" "${frr_extra[@]}"
  provide_stock_frr "$release"
  $frr_only || build_module
}

[[ $top != *[[:space:]]* ]] || die "Autotools cannot build in a path with a space: $top"
release=$(frr_release)
install_build_packages
choose_compilers
locked "$(download_of "$release").lock" fetch_frr "$release"
if $own_stock; then
  locked "$tree/build.lock" build_sanitized_stock
else
  locked "$tree/build.lock" build_all
fi
