#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Runs FRR's own IS-IS tests on the stock FRR and on ours, and fails if any result differs.
# usage: test-upstream.sh [--ours] [SUITE...]   A SUITE is "unit", or a directory of FRR's topotests.
# One that needs more than the host's kernel has runs under the guest, many times slower.
# --ours spares the stock build's topotests, and then every case must pass.

# shellcheck source-path=SCRIPTDIR
source "$(dirname "$0")/common.sh"
source "$top/scripts/apt.sh"
source "$top/scripts/compiler.sh"
source "$top/scripts/dependencies.sh"
source "$top/scripts/frr-source.sh"
source "$top/scripts/frr-build.sh"

release=$(frr_release)
work=$build/upstream
flavours=(stock patched)
if [[ ${1:-} == --ours ]]; then flavours=(patched) && shift; fi

# Prints why a suite cannot run here, if it cannot.
obstacle() {
  case $1 in
    isis_snmp) echo "it needs FRR's SNMP modules, which ./dev does not build" ;;
    isis_sr_te_* | isis_sr_flex_*)
      [[ -e $build/stock/sbin/pathd ]] || echo "it needs pathd, which only Debian's FRR has"
      ;;
    isis_srv6_*) [[ -e /proc/sys/net/vrf ]] || echo "this kernel lacks VRF devices, and the guest SRv6" ;;
  esac
}

# What a suite needs of the kernel, by the names in topotests/harness/kernel.py.
needs_of() {
  case $1 in
    *_vrf | isis_srv6_*) echo vrf ;;
    isis_sr_* | isis_rlfa_* | isis_tilfa_*) echo mpls ;;
  esac
}

configure_stock_source() {
  local options
  mapfile -t options < <(frr_options "$release" "$build/stage")
  rm -rf "$work/frr"
  mkdir -p "$work/frr"
  cp -a "$(download_of "$release")/source" "$work/frr/src"
  configure_in "$work/frr/obj" ../src/configure "${options[@]}"
  cp "$build/frr/version" "$work/frr/version"
}

# run_unit_tests FLAVOUR TREE: the programs link isisd's code, and can load no module.
run_unit_tests() {
  local programs
  mkdir -p "$work/unit/$1" # Without the stock build's directory, compare.py assumes --ours.
  mapfile -t programs < <(cd "$2/src" && printf '%s\n' tests/isisd/test_*.py | sed 's/\.py$//')
  # shellcheck disable=SC2016  # make expands it.
  make -C "$2/obj" -j"$cores" --eval='.SECONDEXPANSION:' --eval='generated: $$(BUILT_SOURCES)' generated
  make -C "$2/obj" -j"$cores" "${programs[@]}"
  PYTHONDONTWRITEBYTECODE=1 env --chdir="$2/obj/tests" "$python" ../../src/tests/runtests.py \
    -p no:cacheprovider --junitxml="$work/unit/$1/report.xml" ../../src/tests/isisd || true
}

compare_unit_tests() {
  is_current "$work/frr/version" "$(<"$build/frr/version")" ||
    step upstream-configure "Configuring the unpatched FRR" configure_stock_source
  step upstream-unit-stock "Unit tests, stock" run_unit_tests stock "$work/frr"
  step upstream-unit-patched "Unit tests, patched" run_unit_tests patched "$build/frr"
}

# Both builds run side by side, and so under the same load.
compare_topotests() {
  local flavour output
  say "$1"
  for flavour in "${flavours[@]}"; do
    output=$work/$1/$flavour
    mkdir -p "$output/run"
    DETOUR_GUEST_TIMEOUT=3600 PYTHONPATH=$top/topotests \
      "$python" "$top/topotests/upstream/with_kernel.py" "$(needs_of "$1")" \
      timeout --signal=KILL 3000 unshare --mount --net --uts --pid --mount-proc --kill-child \
      "$top/scripts/upstream-sandbox.sh" "$flavour" "$1" "$output" >"$output/log" 2>&1 </dev/null &
  done
  wait
}

need_root "create the namespaces for FRR's topotests"
install_lab_packages
install_packages "FRR's topotests" net-tools
"$top/scripts/build.sh"
choose_compilers

suites=("$@")
if (($# == 0)); then
  for path in "$build"/frr/src/tests/topotests/*isis*/; do
    suite=$(basename "$path")
    reason=$(obstacle "$suite")
    if [[ $reason ]]; then say "$suite cannot run: $reason"; else suites+=("$suite"); fi
  done
  suites+=(unit)
fi

for suite in "${suites[@]}"; do
  [[ $suite == unit || ($suite =~ ^[a-z0-9_]+$ && -d $build/frr/src/tests/topotests/$suite) ]] ||
    die "FRR has no topotest $suite"
  rm -rf "${work:?}/$suite"
  if [[ $suite == unit ]]; then compare_unit_tests; else compare_topotests "$suite"; fi
done
say "The logs are in $work"
exec "$python" "$top/topotests/upstream/compare.py" "$work" "${suites[@]}"
