#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Runs a command in a Debian root. Call it through in_root, which gives it a mount namespace.
# usage: enter-root.sh ROOT [HOST_PATH:PATH...] -- COMMAND...

set -euo pipefail

root=$1
shift
if [[ $(readlink /proc/self/ns/mnt) == "$(readlink "/proc/$PPID/ns/mnt")" ]]; then
  echo "enter-root.sh needs a mount namespace of its own" >&2
  exit 1
fi

mount --bind "$root" "$root"
mount -t proc proc "$root/proc"
mount --rbind /sys "$root/sys"
mount --rbind /dev "$root/dev"
mount -t tmpfs -o mode=755 tmpfs "$root/run"
mkdir -m 1777 "$root/run/lock"
for file in /etc/hosts /etc/resolv.conf; do
  if [[ -e $file ]]; then cp --dereference "$file" "$root$file"; fi
done
while [[ $1 != -- ]]; do
  inside=$root${1##*:}
  if [[ -d ${1%:*} ]]; then mkdir -p "$inside"; else touch "$inside"; fi
  mount --bind "${1%:*}" "$inside"
  shift
done

# Not chroot: the topotests enter mount namespaces, and doing so leaves a chroot.
cd "$root"
pivot_root . mnt
export PATH=/usr/sbin:/usr/bin:/sbin:/bin HOME=/root LC_ALL=C.UTF-8
unset TMPDIR
hash -r
umount --lazy /mnt
cd /
exec "${@:2}"
