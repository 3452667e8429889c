#!/usr/bin/env bash
# Becomes systemd, on a throw-away copy of this system in which only the journal starts.
# FOLDER is seen at the same path inside. Usage, as process 1 of new namespaces: boot-systemd.sh FOLDER
set -euo pipefail
shared=$1
layers=/run/layers
root=$layers/root

if [ $$ != 1 ]; then
  echo "this needs namespaces of its own; run itests/platforms" >&2
  exit 1
fi
mkdir "$layers"
mount -t tmpfs layers "$layers"
mkdir "$root"
mount -t tmpfs -o mode=755 root "$root"
cd "$root"
mkdir -p dev opt proc root run sys tmp var/log var/tmp
chmod 1777 tmp var/tmp
for top in bin lib lib64 sbin; do
  if [ -L "/$top" ]; then cp -P "/$top" .; fi
done
for top in etc usr var/lib/dpkg; do
  mkdir -p "$top" "$layers/upper/$top" "$layers/work/$top"
  mount -t overlay overlay \
    -o "lowerdir=/$top,upperdir=$layers/upper/$top,workdir=$layers/work/$top" "$top"
done

# None of this machine's units may start: some would set up the kernel, which is shared.
for units in {etc,usr/lib,usr/local/lib}/systemd/system{,-generators}; do
  if [ -d "$units" ]; then mount -t tmpfs -o mode=755 units "$units"; fi
done
cp /usr/lib/systemd/system/systemd-journald.{service,socket} usr/lib/systemd/system
for target in sysinit basic multi-user; do
  printf '[Unit]\nWants=systemd-journald.service\n' >"usr/lib/systemd/system/$target.target"
done
rm -rf etc/systemd/journald.conf.d
printf '[Journal]\nStorage=volatile\nReadKMsg=no\nAudit=\n' >etc/systemd/journald.conf
# Container images forbid packages to start services with this file.
rm -f usr/sbin/policy-rc.d etc/machine-id

mount -t proc proc proc
mount --bind -o ro proc/sys proc/sys
mount -t sysfs -o ro sysfs sys
mount -t cgroup2 cgroup2 sys/fs/cgroup
mount -t tmpfs -o mode=755 dev dev
cp -a /dev/{null,zero,full,random,urandom,tty} dev
mkdir dev/pts
mount --bind /dev/pts dev/pts
mount -t tmpfs -o mode=755 run run
mkdir -p ".$shared"
mount --bind "$shared" ".$shared"

mkdir old
pivot_root . old
umount --lazy /old
exec env -i container=ferrule setpriv --bounding-set=-sys_time,-sys_module,-sys_rawio \
  /usr/lib/systemd/systemd --unit=multi-user.target
