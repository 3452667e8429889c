#!/bin/sh
# Usage, in a mount namespace: full-disk.sh DISTRIBUTION FOLDER before|during
# Gives a gateway a small disk, which fills before each sort of change, or during updates.
# FullDiskIT puts the export and the jars in FOLDER.
set -eu
ferrule=$1/bin/ferrule
jar=$1/bundles/ferrule-cm4.jar
cd "$2"
export FERRULE_HOME="$PWD/home" JAVA_OPTS="-Djava.io.tmpdir=$PWD/home"

start() {
  : >log
  "$ferrule" run --no-console >>log 2>&1 &
  gateway=$!
  until grep -q ' is running in ' log; do
    kill -0 "$gateway" || { cat log; exit 1; }
    sleep 0.05
  done
}

# Leaves this many bytes free.
fill() {
  cat /dev/zero >>home/filler 2>/dev/null || truncate -s "-$1" home/filler
}

try() {
  label=$1
  shift
  { "$ferrule" "$@" 2>&1 || echo "exit $?"; } | sed "s/^/$label: /"
}

# The next boot finds no room at all.
crash() {
  kill -9 "$gateway"
  wait "$gateway" || true
  rm -r home/data/cache
  fill 0
  start
  try after status
  cat log
}

before() {
  start
  # Room to swap the jar in, but neither to keep it nor to swap the old one back.
  fill $(($(wc -c <"$jar") * 7 / 2))
  try update update "$jar"
  try import import --replace-all many.zip
  fill 0
  try save port old baud=19200
  try before status
  try check check
  crash
}

# Takes a label, the file that tells DiskFillerBundle to act, the bytes to leave, and the jar.
update_while_filling() {
  echo "$3" >"$2"
  try "$1" update "$4"
  rm home/filler
  try "$1" shell 'lb -s io.ferrule.cm4'
  try "$1" status
}

during() {
  mkdir home/bundles
  cp 1.jar home/bundles
  start
  update_while_filling broken fill-at-start 0 broken.jar
  update_while_filling unsaved fill-at-start 0 2.jar
  update_while_filling half-copied fill-at-stop 8192 2.jar
  update_while_filling copied fill-at-stop "$(wc -c <2.jar)" 2.jar
  try later update 3.jar
  crash
}

mkdir home
mount -t tmpfs -o size=16m none home
mount -t tmpfs -o size=16m none /dev/shm
mkdir home/etc
echo "device = $PWD/absent" >home/etc/io.ferrule.port-old.cfg
echo 'port = old' >home/etc/io.ferrule.cm4-gas.cfg
cp -r home/etc original
trap 'kill -9 "$gateway"' EXIT
case $3 in
  before) before ;;
  during) during ;;
esac
diff -r original home/etc && echo 'files: unchanged'
