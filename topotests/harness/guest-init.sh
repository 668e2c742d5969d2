#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-or-later
# The guest's first process. It runs the job that guest.py left in $DETOUR_GUEST, and powers off.

set -e
export PATH=/usr/sbin:/usr/bin:/sbin:/bin
mount -n -t proc proc /proc
mount -n -t sysfs sysfs /sys
mount -n -t tmpfs tmpfs /run
mkdir -p /dev/pts /dev/shm /run/lib
mount -n -t devpts devpts /dev/pts
mount -n -t tmpfs tmpfs /dev/shm
ln -s /proc/self/fd /dev/fd
ln -s fd/0 /dev/stdin
ln -s fd/1 /dev/stdout
ln -s fd/2 /dev/stderr

# Debian keeps the guest's modules where modprobe does not look.
ln -s "${DETOUR_MODULES:-/usr/lib/uml/modules}" /run/lib/modules
printf '#!/bin/sh\nexec /sbin/modprobe -d /run "$@"\n' >/run/modprobe
chmod +x /run/modprobe
echo /run/modprobe >/proc/sys/kernel/modprobe
/run/modprobe ipv6
# A real router forwards however busy its daemons are, and a lab may give those real-time priority.
chrt --fifo --pid 3 "$(pgrep ksoftirqd)"

status=0
sh -e "${DETOUR_GUEST:?}/job" </dev/null >>"$DETOUR_GUEST/output" 2>&1 || status=$?
echo "$status" >"$DETOUR_GUEST/status"
echo o >/proc/sysrq-trigger
sleep 60 # The kernel panics if this process ends first.
