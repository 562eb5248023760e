#!/bin/busybox sh
# shellcheck shell=sh
# The initramfs: finds the disk, and hands over to systemd.
busybox mkdir -p /dev /root
busybox mount -t devtmpfs dev /dev
for module in virtio_pci virtio_blk crc32c_generic ext4; do
	busybox modprobe "$module"
done
busybox mount -t ext4 /dev/vda /root
exec busybox switch_root /root /sbin/init
