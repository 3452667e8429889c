#!/usr/bin/env bash
# Part of chiller-swap.sh: the gateway on Java 25, or on an ARM Java in an emulator.
: "${platform:?}" "${work:?}" "${downloads:?}" "${logs:?}"
home=$work/home

# Makes a JAVA_HOME whose java is the command given.
wrap_java() {
  java_home=$work/java
  mkdir -p "$java_home/bin"
  printf '#!/usr/bin/env bash\nexec %s"$@"\n' "$(printf '%q ' "$@")" >"$java_home/bin/java"
  chmod +x "$java_home/bin/java"
}

# Takes the emulator's name for the processor.
emulate() {
  # The 32-bit emulator cannot read from every disk, but can from a tmpfs.
  cp -a "$downloads/jre-$platform" "$work/root"
  local jre=$work/root/usr/lib/jvm/java-17-openjdk-$platform
  # With another library path Java starts itself again, and this time outside the emulator.
  wrap_java "$downloads/qemu/usr/bin/qemu-$1-static" -L "$work/root" \
    -E "LD_LIBRARY_PATH=$jre/lib/server:$jre/lib" "$jre/bin/java"
}

# Debian 13's Java runs with that release's C library, which may be newer than this machine's.
use_java25() {
  local root=$downloads/jre-25 loader
  java_home=${JAVA25_HOME:-}
  if [ -z "$java_home" ]; then
    loader=$(echo "$root"/usr/lib/*-linux-*/ld-linux*)
    local jre=("$root"/usr/lib/jvm/java-25-openjdk-*)
    wrap_java "$loader" --library-path "${loader%/*}:${jre[0]}/lib" "${jre[0]}/bin/java"
  fi
  grep -q 'version "25[."]' <<<"$("$java_home/bin/java" -version 2>&1)" ||
    fail "$java_home is not a Java 25 that starts"
  export JAVA_HOME=$java_home
}

prepare() {
  case $platform in
    arm64) emulate aarch64 ;;
    armhf) emulate arm ;;
    java25) use_java25 ;;
  esac
  "$java_home/bin/java" -XshowSettings:properties -version 2>"$logs/java.log" ||
    fail "Java does not start: $(cat "$logs/java.log")"
  sed -nE 's/^ *(java\.version|os\.arch) = /\1 /p' "$logs/java.log" | paste -sd ' '
}

# Commands are not emulated: only the gateway is.
ferrule() {
  FERRULE_HOME=$home "$work/ferrule/bin/ferrule" "$@"
}

start_gateway() {
  JAVA_HOME=$java_home "$work/ferrule/bin/ferrule" run --home "$home" >"$logs/gateway.log" 2>&1 &
  gateway=$!
}

stop_gateway() {
  local process=$gateway
  gateway=
  kill "$process"
  await "the gateway to end" test ! -d "/proc/$process"
  grep -q 'Ferrule is stopping' "$logs/gateway.log" || fail "the gateway did not stop in order"
}
