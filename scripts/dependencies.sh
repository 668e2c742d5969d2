# shellcheck shell=bash
# SPDX-License-Identifier: GPL-2.0-or-later
# The Debian packages that each job needs.

install_build_packages() {
  local packages=(autoconf automake bison build-essential ccache debian-archive-keyring dpkg-dev
    flex libbenchmark-dev libcap-dev libcmocka-dev libelf-dev libgtest-dev libjson-c-dev
    libmnl-dev libreadline-dev libtool patch pkgconf python3-dev rsync xz-utils)
  case $(host_release) in
    8.4.4) packages+=(libyang2-dev) ;;
    *) packages+=(libprotobuf-c-dev libyang-dev protobuf-c-compiler) ;;
  esac
  install_packages "the build" "${packages[@]}"
}

# The libraries are those of Debian's own FRR binaries, which run in the labs too.
install_lab_packages() {
  local packages=(hostname iproute2 iptables iputils-ping kmod libcap2 libunwind8 nftables procps
    python3-pytest python3-pytest-xdist tshark user-mode-linux util-linux)
  [[ $(host_release) == 8.4.4 ]] || packages+=(liblua5.3-0)
  install_packages "the network labs" "${packages[@]}"
}

# prepare_labs WHY: all that a lab needs. WHY completes the message for a user who is not root.
prepare_labs() {
  need_root "$1"
  install_lab_packages
  "${top:?}/scripts/build.sh"
}

install_lint_packages() {
  local packages=(clang-format clang-tidy flake8 mypy python3-pytest shellcheck)
  case $(host_release) in
    8.4.4) packages+=(libyang2-tools) ;;
    *) packages+=(libyang3-tools) ;;
  esac
  install_packages "the linters" "${packages[@]}"
}
