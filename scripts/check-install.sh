#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck disable=SC2016  # The shell in the root expands the quoted commands.
# Tries the packages as an operator would, in a clean Debian root that is then thrown away.
# usage: check-install.sh packages      installs those in build/packages
#        check-install.sh upgrade DIR   installs the earlier ones in DIR, and upgrades from them
#        check-install.sh clone         first builds them there, from a git clone, with distcheck

# shellcheck source-path=SCRIPTDIR
source "$(dirname "$0")/common.sh"
source "$top/scripts/apt.sh"
source "$top/scripts/root.sh"

need_root "make a clean Debian root"
suite=$(suite_of "$(host_release)")
clean=$cache/clean-$suite
root=$build/install-check
mounts=("$top:/srv/detour" "$cache:/var/cache/detour")
export DETOUR_CACHE_DIR=/var/cache/detour DEBIAN_FRONTEND=noninteractive

inside() { in_root "$root" "${mounts[@]}" -- bash -euxc "$1"; }

new_root() {
  rm -rf --one-file-system "$root"
  cp -a "$clean" "$root"
  inside 'apt-get update'
}

locked "$clean.lock" create_root "$suite" "$clean"
packages=$build/packages
if [[ $1 == clone ]]; then
  step check-root "Making a clean root" new_root
  step check-clone "Cloning the last commit" inside '
    apt-get install --yes --no-install-recommends git
    git config --global safe.directory "*"
    git clone file:///srv/detour /root/detour'
  step check-package "Running ./dev package in the clone" inside '/root/detour/dev package'
  step check-dist "Running make distcheck in the clone" inside '
    cd /root/detour
    apt-get install --yes --no-install-recommends libcmocka-dev libgtest-dev
    autoreconf --install
    frr=$PWD/build/package/frr/source
    ./configure --with-frr-source="$frr" --with-frr-build="$frr/build"
    make -j"$(nproc)" distcheck'
  packages=$build/install-check-packages
  rm -rf "$packages"
  mv "$root/root/detour/build/packages" "$packages"
fi

# A second root, so that no build dependency can stand in for a missing run-time one.
mounts+=("$packages:/srv/packages" "${2:-$packages}:/srv/first")
step check-root "Making a clean root" new_root
step check-install "Installing Debian's frr, and ours over it" inside '
  apt-get install --yes --no-install-recommends frr frr-pythontools procps
  (cd /root && apt-get download frr frr-pythontools)
  apt-get install --yes --no-install-recommends /srv/first/frr{,-pythontools,-isisd-detour}_*.deb'
if [[ $1 == upgrade ]]; then
  # The test's namespace has no network, so what the new packages depend on is fetched beforehand.
  step check-drain "Starting FRR, draining a link, and upgrading" inside '
    upgrade=(apt-get install --yes --no-install-recommends
      /srv/packages/frr{,-pythontools,-isisd-detour}_*.deb)
    "${upgrade[@]}" --download-only
    /srv/detour/debian/tests/drain --upgrade "${upgrade[@]}"'
else
  step check-drain "Starting FRR with its init script, and draining a link" \
    inside /srv/detour/debian/tests/drain
fi
step check-roll-back "Rolling back to Debian's frr" inside '
  apt-get install --yes --allow-downgrades /root/frr*.deb frr-isisd-detour-
  /srv/detour/debian/tests/drain --without-module
  test -z "$(find /usr /etc -iname "*detour*")"'
rm -rf --one-file-system "$root"
grep -h '^ok: ' "$logs"/check-{drain,roll-back}.log
