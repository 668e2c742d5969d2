#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# ./dev package: Debian's frr with our patches, and frr-isisd-detour to go with it.

# shellcheck source-path=SCRIPTDIR
source "$(dirname "$0")/common.sh"
source "$top/scripts/apt.sh"
source "$top/scripts/compiler.sh"
source "$top/scripts/frr-source.sh"
source "$top/scripts/root.sh"

case $* in
  '' | --check | '--check-upgrade '?*) ;;
  --check-clone) exec "$top/scripts/check-install.sh" clone ;;
  *) die "package: unknown option $*; see ./dev help" ;;
esac

release=$(host_release)
[[ $(frr_release) == "$release" && ! ${DETOUR_SUPPLIED:-} ]] ||
  die "packages are made only from Debian's own frr, 8.4.4 or 10.3; see docs/operator/install.md"
work=$build/package
packages=$build/packages
earlier=$build/package-earlier

# add_changelog_entry TREE VERSION TEXT
add_changelog_entry() {
  local changelog=$1/debian/changelog previous
  previous=$(<"$changelog")
  printf '%s (%s) %s; urgency=medium\n\n  * %s\n\n -- %s  %s\n\n%s\n' \
    "$(dpkg-parsechangelog -l"$changelog" -SSource)" "$2" "$(suite_of "$release")" "$3" \
    "$(dpkg-parsechangelog -l"$top/debian/changelog" -SMaintainer)" "$(date -R)" "$previous" \
    >"$changelog.new"
  mv "$changelog.new" "$changelog"
}

unpack_frr_package() {
  local tree=$work/frr/source file
  rm -rf "$work/frr"
  mkdir -p "$work/frr"
  dpkg-source --no-check --extract "$cache/frr-$release"/frr_*.dsc "$tree"
  mkdir -p "$tree/debian/patches/detour"
  while read -r file; do
    cp "$file" "$tree/debian/patches/detour/"
    echo "detour/${file##*/}" >>"$tree/debian/patches/series"
  done < <(series_of "$release")
  # The module is built against this tree afterwards.
  echo no-unapply-patches >>"$tree/debian/source/local-options"
  add_changelog_entry "$tree" "$debian_version+detour$version" \
    "Add the hooks and SPF fixes that detour $version needs."
}

unpack_module_package() {
  rm -rf "$work/module"
  copy_checkout "$work/module/source"
  add_changelog_entry "$work/module/source" "$version+frr${debian_version//-/.}" \
    "Build for frr $debian_version."
}

# build_package NAME: in an environment of its own, as on one of Debian's builders.
build_package() {
  local tree=$work/$1/source
  if ! env --chdir="$tree" dpkg-checkbuilddeps 2>/dev/null; then
    need_root "install the build dependencies in $tree/debian/control"
    locked "$cache/install.lock" step "package-$1-dependencies" \
      "Installing the $1 package's build dependencies" apt_get build-dep "$tree"
  fi
  step "package-$1" "Building the $1 package" env --ignore-environment --chdir="$tree" \
    PATH=/usr/lib/ccache:/usr/sbin:/usr/bin:/sbin:/bin LC_ALL=C.UTF-8 HOME="$work" \
    CCACHE_DIR="$CCACHE_DIR" CCACHE_BASEDIR="$tree" CCACHE_NOHASHDIR=1 \
    DEB_BUILD_OPTIONS="${DEB_BUILD_OPTIONS-nocheck terse}" FRR_TREE="$work/frr/source" \
    dpkg-buildpackage --build=binary --no-sign --jobs="$cores"
}

build_packages() {
  local frr_key module_key
  frr_key="$debian_version $version $(series_digest "$release")"
  if ! is_current "$work/frr/built" "$frr_key"; then
    step package-frr-source "Adding the patches to frr $debian_version" unpack_frr_package
    build_package frr
    echo "$frr_key" >"$work/frr/built"
  fi

  copy_checkout "$work/checkout"
  module_key="$frr_key $(find "$work/checkout" -type f -exec sha256sum {} + | sort | digest)"
  if ! is_current "$work/module/built" "$module_key"; then
    unpack_module_package
    build_package module
    step package-lintian "Checking frr-isisd-detour with lintian" \
      lintian --fail-on error "$work"/module/*.changes
    echo "$module_key" >"$work/module/built"
  fi

  rm -rf "$packages"
  mkdir -p "$packages/debug"
  cp "$work"/{frr,module}/*.deb "$packages/"
  find "$packages" -maxdepth 1 -name '*-dbgsym_*' -exec mv -t "$packages/debug" {} +
}

# The commit's own ./dev makes them, as it did for those who run it.
build_earlier_packages() {
  rm -rf "$earlier"
  mkdir -p "$earlier"
  git --git-dir="${DETOUR_GIT_DIR:-$top/.git}" archive "$1" | tar --extract --directory="$earlier"
  "$earlier/dev" package
}

install_packages "building packages" autoconf automake build-essential ccache debhelper \
  debian-archive-keyring fakeroot git libtool lintian pkgconf rsync
choose_compilers
version=$(dpkg-parsechangelog -l"$top/debian/changelog" -SVersion)
locked "$cache/frr-$release.lock" refresh_frr "$release"
debian_version=$(<"$cache/frr-$release/version")
locked "$build/package.lock" build_packages
say "The packages are in $packages:"
(cd "$packages" && printf '  %s\n' *.deb)
case ${1:-} in
  --check) exec "$top/scripts/check-install.sh" packages ;;
  --check-upgrade)
    step package-earlier "Building the packages of $2" build_earlier_packages "$2"
    exec "$top/scripts/check-install.sh" upgrade "$earlier/build/packages"
    ;;
esac
