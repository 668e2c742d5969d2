# shellcheck shell=bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Puts ccache in front of the compilers, so that checkouts and rebuilds share their objects.
# shellcheck disable=SC2034,SC2154  # common.sh sets the paths; the callers use cc and cxx.

choose_compilers() {
  cc=gcc
  cxx=g++
  command -v ccache >/dev/null || return 0
  cc="ccache $cc"
  cxx="ccache $cxx"
  export CCACHE_DIR=$cache/ccache CCACHE_BASEDIR=$top CCACHE_NOHASHDIR=1
}
