#!/usr/bin/env bash
# mbpoll reads and writes a simulated plant through the chiller profile, while its driver and its
# server are swapped. itests/platforms runs it as process 1 of new namespaces.
# Usage: chiller-swap.sh PLATFORM BUILD DOWNLOADS LOGS
set -euo pipefail
platform=$1
build=$2
downloads=$3
logs=$4
scripts=$(dirname "$0")
work=/run/platforms
patience=900

fail() {
  echo "$platform: $*" >&2
  exit 1
}

# Repeats a command until it succeeds. The first argument says what is waited for.
await() {
  local deadline=$((SECONDS + patience))
  until "${@:2}"; do
    [ -z "${gateway:-}" ] || [ -d "/proc/$gateway" ] || fail "the gateway ended before $1"
    [ $SECONDS -lt $deadline ] || fail "waited $patience s for $1"
    sleep 1
  done
}

null_modem() {
  local end=pty,rawer,group=dialout,mode=660
  socat "$end,link=$work/$1-gateway" "$end,link=$work/$1-peer" &
  await "the $1 line" test -e "$work/$1-gateway" -a -e "$work/$1-peer"
}

# Takes the type, the address, and a count or a value to write. 10 s is mbpoll's longest timeout.
master() {
  mbpoll -m rtu -b 9600 -P none -0 -1 -B -q -o 10 -t "$1" -r "$2" "${@:3}"
}

# Succeeds if the values of a type, from an address on, are the remaining arguments.
reads() {
  local reply
  reply=$(master "$1" "$2" -c $(($# - 2)) "$work/modbus-peer" 2>&1) || true
  if [ "$(sed -n 's/^\[[0-9]*\]:\s*//p' <<<"$reply" | paste -sd ' ')" != "${*:3}" ]; then
    echo "$(date +%T) $1 at $2: $reply" >>"$logs/master.log"
    return 1
  fi
}

# In the frozen plant, analog input N holds N + 0.5 and the odd binary inputs are on.
all_values_are_right() {
  reads 4:float 900 {1..30}.5 7 100 "$setpoint" 100 7 100 &&
    reads 1 972 1 0 1 0 1 0 1 0 1 0 1 0 1 0 1 0 1 0 1 1 0 0
}

write_setpoint() {
  setpoint=$1
  master 4:float 964 "$work/modbus-peer" "$setpoint" >>"$logs/master.log" ||
    fail "the write of $setpoint failed"
  await "the setpoint to read $setpoint" all_values_are_right
}

start_plant() {
  mkdir -p "$work/plant/etc"
  echo "device = $work/field-peer" >"$work/plant/etc/io.ferrule.port-plant.cfg"
  printf 'port = plant\nfrozen = true\n' >"$work/plant/etc/io.ferrule.simulator.chiller-plant.cfg"
  echo "address = 127.0.0.1:8182" >"$work/plant/etc/io.ferrule.console.cfg"
  "$work/ferrule/bin/ferrule" run --home "$work/plant" >"$logs/plant.log" 2>&1 &
}

configure() {
  ferrule init chiller --field "$work/field-gateway" --modbus "$work/modbus-gateway" >"$logs/init.log"
  # The profile serves the last value when there is no good one, which would hide a failure.
  sed -i -E 's/^(bad|errors) = .*/\1 = exception/' "$home/etc/io.ferrule.modbus.slave-chiller.cfg"
  # An emulated swap takes seconds, in which requests would expire and values might grow stale.
  if [[ $platform = arm* ]]; then
    printf 'stale = 120s\ntimeout = 10s\n' >>"$home/etc/io.ferrule.bacnet.ptp-chiller.cfg"
    echo 'request.expiry = 10s' >>"$home/etc/io.ferrule.modbus.slave-chiller.cfg"
  fi
}

# Swaps a bundle for a copy with another version. The master reads all the while, and never retries.
swap() {
  local jar=$work/ferrule-$1.jar version update rounds=0
  cp "$work/ferrule/bundles/ferrule-$1.jar" "$jar"
  version=$(sed -n 's/.*Ferrule \([0-9]*\.[0-9]*\)\.[0-9].* is running.*/\1.999/p' "$logs/gateway.log")
  echo "Bundle-Version: $version" >"$work/manifest"
  jar --update --file "$jar" --manifest "$work/manifest" 2>>"$logs/jar.log"

  ferrule update "$jar" >"$logs/update-$1.log" 2>&1 &
  update=$!
  while [ -d "/proc/$update" ]; do
    all_values_are_right || fail "a request failed during the swap of $1"
    rounds=$((rounds + 1))
  done
  wait "$update" || fail "the swap of $1 failed: $(cat "$logs/update-$1.log")"
  grep -qF "$version" "$logs/update-$1.log" || fail "$1 did not become $version"
  [ $rounds -gt 0 ] || fail "nothing was read during the swap of $1"
  all_values_are_right || fail "a request failed after the swap of $1"
  echo "Swapped $1: $((2 * rounds)) requests meanwhile, none failed"
}

[ $$ = 1 ] || fail "this needs namespaces of its own; run itests/platforms"
trap 'exit 1' INT TERM
ip link set lo up
mount -t tmpfs run /run
mount -t devpts -o newinstance,ptmxmode=666 pts /dev/pts
mount --bind /dev/pts/ptmx /dev/ptmx
mkdir "$work"
cp -r "$build/ferrule" "$work"
unset FERRULE_HOME JAVA_OPTS JAVA_TOOL_OPTIONS JDK_JAVA_OPTIONS

# Each of these sets home, and defines prepare, ferrule, start_gateway and stop_gateway.
if [ "$platform" = systemd ]; then
  # shellcheck source=itests/src/test/sh/platforms/under-systemd.sh
  . "$scripts/under-systemd.sh"
else
  # shellcheck source=itests/src/test/sh/platforms/on-other-java.sh
  . "$scripts/on-other-java.sh"
fi

null_modem field
null_modem modbus
start_plant
prepare
configure
start_gateway
await "its start" grep -qs ' is running in ' "$logs/gateway.log"
await "the plant to be online" grep -q 'chiller: online' "$logs/gateway.log"
setpoint=7
await "the plant's values" all_values_are_right
echo "Read 36 floats and 22 bits"

write_setpoint 6.5
swap bacnet-ptp
swap modbus-slave
write_setpoint 8.5
taken=$(sed -n 's/.*simulated plant took.* \(\S* = \S*\) .*/\1/p' "$logs/plant.log" | paste -sd ,)
[ "$taken" = "analog-output:3 = 6.5,analog-output:3 = 8.5" ] || fail "the plant took: $taken"
echo "A write before the swaps and one after each reached the plant once"

if grep -E '^WARNING|VM warning|^\[.*\]\[warning\]' "$logs"/{gateway,init,update-*}.log; then
  fail "Java printed warnings"
fi
stop_gateway
