# shellcheck shell=bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Provides Debian's kernel in build/emulator, for QEMU. It is unpacked, and never installed.
# shellcheck disable=SC2154  # common.sh sets the paths.

provide_emulator() {
  local kernel=$cache/emulator
  install_packages "the emulated labs" busybox-static qemu-system-x86
  [[ -d $kernel ]] ||
    locked "$kernel.lock" step emulator "Downloading a kernel for the emulated labs" fetch_kernel "$kernel"
  mkdir -p "$build"
  ln -sfn "$kernel" "$build/emulator"
}

fetch_kernel() {
  local work=$1.partial image
  [[ ! -d $1 ]] || return 0
  rm -rf "$work"
  mkdir -p "$work/lib"
  cd "$work" || return
  use_private_apt "$(suite_of "$(host_release)")"
  image=$(private_apt apt-cache depends linux-image-amd64 | awk '/Depends: linux-image/ { print $2; exit }')
  private_apt apt-get download "$image"
  dpkg-deb --extract ./*.deb package
  mv package/boot/vmlinuz-* vmlinuz
  mv "$(find package -type d -path '*/lib/modules' -prune)" lib/
  depmod --basedir . "${image#linux-image-}"
  make_initrd "${image#linux-image-}"
  rm -rf package initrd ./*.deb
  mv "$work" "$1"
}

# All that it does is mount the host's files, and hand over to the guest's own first process.
make_initrd() {
  local module number=10
  mkdir -p initrd/{modules,root}
  cp "$(command -v busybox)" initrd/
  for module in $(modprobe --dirname . --set-version "$1" --show-depends --all virtio_pci 9pnet_virtio 9p |
    awk '$1 == "insmod" && !seen[$2]++ { print $2 }'); do
    xz --decompress --force --stdout "$module" >"initrd/modules/$number.ko"
    number=$((number + 1))
  done
  cat >initrd/init <<'INIT'
#!/busybox sh
for module in /modules/*; do /busybox insmod "$module"; done
/busybox mount -t 9p -o trans=virtio,msize=512000,cache=loose host /root
/busybox mount -t devtmpfs devices /root/dev
# The host reads and writes here meanwhile.
/busybox mount -t 9p -o trans=virtio,msize=512000 logs "/root$DETOUR_LOGS"
exec /busybox switch_root /root /bin/sh "$DETOUR_INIT"
INIT
  chmod +x initrd/init
  (cd initrd && find . | busybox cpio -o -H newc) >initrd.img
}
