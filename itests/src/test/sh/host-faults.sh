#!/bin/sh
# Usage, in a mount and network namespace: host-faults.sh DISTRIBUTION FOLDER CASE
# Runs a gateway on a host with two addresses, or with no room to unpack the serial library.
set -eu
ferrule=$1/bin/ferrule
python=$(dirname "$0")/../python
cd "$2"
export FERRULE_HOME="$PWD/home" JAVA_OPTS="-Djava.io.tmpdir=$PWD/home -Duser.home=$PWD/home"

start() {
  "$ferrule" run --no-console >log 2>&1 &
  gateway=$!
  trap 'kill -9 "$gateway"; cat log' EXIT
  await_log ' is running in '
}

await_log() {
  timeout 60 sh -c 'until grep -qs "$1" log; do sleep 0.05; done' sh "$1"
}

fill() {
  cat /dev/zero >"$1/filler" 2>/dev/null || true
}

start_without_adapter() {
  echo "device = $PWD/line" >home/etc/io.ferrule.port-field.cfg
  printf 'port = field\ninterval = 1s\n' >home/etc/io.ferrule.cm4-gas.cfg
  start
  fill home
}

# Ends when the gateway has sent something on the line.
plug_in() {
  timeout 60 /usr/bin/python3 -c '
import os
far, near = os.openpty()
os.symlink(os.ttyname(near), "line")
os.read(far, 1)
print("the line is in use")'
}

two_addresses() {
  ip address add 192.0.2.1/24 dev lo
  ip address add 192.0.2.2/24 dev lo
  printf 'bind = 0.0.0.0\ninstance = 7\n' >home/etc/io.ferrule.bacnet.server-bms.cfg
  start
  await_log 'serving BACnet/IP'
  /usr/bin/python3 "$python/two_addresses.py"
}

home_full() {
  start_without_adapter
  plug_in
  echo "left in /dev/shm: [$(ls /dev/shm)]"
}

all_full() {
  start_without_adapter
  fill /dev/shm
  plug_in &
  adapter=$!
  await_log 'cannot unpack the serial library'
  rm home/filler
  wait "$adapter"
}

ip link set lo up
mkdir home
mount -t tmpfs -o size=64m none home
mount -t tmpfs -o size=1m none /dev/shm
mkdir home/etc
"$3"
