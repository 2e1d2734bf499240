#!/usr/bin/env bash
# slow-disks.sh COUNT: mounts COUNT ext4 file systems on kernel block devices that spindles.c can
# slow down, and prints their parent folder. Disk N is mounted on diskN and controlled through
# control/dN. All is undone when standard input ends, which it does however the caller ends.
# "slow-disks.sh check" prints what this machine lacks, if anything.
set -euo pipefail

if [[ $1 == check ]]; then
  if ((EUID != 0)); then
    echo "it needs root"
  elif ! (: <>/dev/fuse) 2>/dev/null; then
    echo "it needs FUSE, and /dev/fuse cannot be opened"
  elif ! { hash gcc losetup mkfs.ext4 setfattr vmtouch && pkg-config --exists fuse3; } >/dev/null 2>&1; then
    echo "it needs gcc, pkg-config, e2fsprogs, attr, vmtouch, fuse3 and libfuse3-dev"
  elif ! [[ -b $(losetup --find 2>/dev/null) ]]; then
    echo "it needs loop devices"
  elif ! unshare --mount true 2>/dev/null; then
    echo "it needs the right to mount"
  fi
  exit 0
fi

source_file=$(realpath "$(dirname "$0")/spindles.c")
# The caller's own folder may be removed while these are still mounted.
home=$(mktemp -d /tmp/hdfs-entropy-disks.XXXXXX)
cd "$home"
loops=()
spindles_pid=

undo() {
  set +e
  for i in "${!loops[@]}"; do
    setfattr -n user.rate -v 0 "control/d$i"
    setfattr -n user.errors -v 0 "control/d$i"
  done
  for i in "${!loops[@]}"; do
    # The DataNodes end at the same moment, and may still have files open.
    for _ in {1..100}; do
      if ! mountpoint -q "disk$i" || umount "disk$i" 2>/dev/null; then break; fi
      sleep 0.1
    done
    losetup --detach "${loops[i]}"
  done
  umount --lazy control
  [[ -z $spindles_pid ]] || wait "$spindles_pid"
  cd / && rm -rf --one-file-system "$home"
}
trap undo EXIT

read -ra fuse_flags < <(pkg-config --cflags --libs fuse3)
gcc -O2 "$source_file" "${fuse_flags[@]}" -o spindles
mkdir backing control
./spindles backing control </dev/null >&2 &
spindles_pid=$!
until mountpoint -q control; do
  kill -0 "$spindles_pid"
  sleep 0.05
done

for ((i = 0; i < $1; i++)); do
  # The file is sparse. Hadoop 3.4 writes to no volume with under 1 GB free.
  truncate -s 3G "backing/d$i"
  mkfs.ext4 -q -m0 -N 16384 -O ^has_journal -E lazy_itable_init=0 "backing/d$i"
  loops+=("$(losetup --find --show --direct-io=on "control/d$i")")
  mkdir "disk$i"
  mount -o noatime "${loops[i]}" "disk$i"
done

echo "$home"
cat >/dev/null
