#!/usr/bin/env bash
# Part of chiller-swap.sh: the gateway from the Debian package, under a systemd of its own.
: "${work:?}" "${build:?}" "${scripts:?}" "${logs:?}"

inside() {
  nsenter --target "$systemd" --all env -i PATH=/usr/sbin:/usr/bin:/sbin:/bin "$@"
}

ferrule() {
  inside ferrule "$@"
}

service_property() {
  inside systemctl show --value --property "$1" ferrule
}

has_booted() {
  [ -d "/proc/$container" ] || fail "systemd did not start: $(cat "$logs/systemd.log")"
  read -r systemd _ <"/proc/$container/task/$container/children" || true
  [ -n "$systemd" ] && [ "$(cat "/proc/$systemd/comm")" = systemd ] &&
    inside systemctl --quiet is-active multi-user.target 2>/dev/null
}

remove_container() {
  if [ -n "$systemd" ]; then kill -KILL "$systemd" 2>/dev/null || true; fi
  gateway='' await "systemd to end" grep -q 'populated 0' "$cgroup/cgroup.events"
  find "$cgroup" -depth -type d -delete
}

prepare() {
  local packages=("$build"/ferrule_*_all.deb) cgroups
  [ ${#packages[@]} = 1 ] || fail "$build holds several packages; run mvn clean"
  cp "${packages[0]}" "$work/ferrule.deb"
  cgroups=$(findmnt --noheadings --first-only --types cgroup2 --output TARGET) ||
    fail "systemd needs cgroup2"
  cgroup=$(mktemp -d "$cgroups/ferrule-platforms.XXXXXX")
  chmod 755 "$cgroup"
  systemd=
  trap remove_container EXIT
  (
    echo 0 >"$cgroup/cgroup.procs"
    exec unshare --mount --ipc --uts --cgroup --pid --kill-child "$scripts/boot-systemd.sh" "$work"
  ) >"$logs/systemd.log" 2>&1 &
  container=$!
  await "systemd to boot" has_booted
  # shellcheck disable=SC2034 # chiller-swap.sh reads it
  home=/proc/$systemd/root/var/lib/ferrule
  inside systemctl --version | sed -n 1p

  inside journalctl --follow --lines=all --output=cat --identifier=ferrule \
    >"$logs/gateway.log" 2>"$logs/journalctl.log" &
  inside dpkg --no-triggers --install "$work/ferrule.deb" >"$logs/dpkg.log" 2>&1 ||
    fail "the package does not install: $(cat "$logs/dpkg.log")"
  [ "$(service_property UnitFileState)" = enabled ] || fail "the package did not enable the service"
  await "the package to start the service" has_started 1
}

has_started() {
  [ "$(service_property NRestarts)" -lt "$1" ] || fail "the service ended by itself"
  [ "$(grep -c ' is running in ' "$logs/gateway.log")" = "$1" ]
}

# The service is running already, and takes up the new files.
start_gateway() {
  [ "$(inside stat -c %U "/proc/$(service_property MainPID)")" = ferrule ] ||
    fail "the service does not run as the user ferrule"
}

stop_gateway() {
  [ "$(service_property NRestarts)" = 0 ] || fail "the service ended by itself"
  inside systemctl kill --signal=KILL ferrule
  await "systemd to start the service again" has_started 2
  await "the plant's values after the restart" all_values_are_right
  echo "After kill -9, systemd started it again and the values were right"
  inside systemctl stop ferrule
  [ "$(service_property Result)" = success ] ||
    fail "systemctl stop ended with $(service_property Result) $(service_property ExecMainStatus)"
}
