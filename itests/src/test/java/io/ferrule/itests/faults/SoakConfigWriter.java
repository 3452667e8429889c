package io.ferrule.itests.faults;

import io.ferrule.itests.Gateway;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** Writes the gateway's configuration. Times are short, so that much happens in a minute. */
record SoakConfigWriter(Gateway gateway, List<FieldDevice> devices) {

  /** The points that each server offers, by slot. */
  static List<String> slots(List<FieldDevice> devices) {
    return devices.stream()
        .flatMap(d -> Stream.of(d.first.points, d.second.points, d.setpoints))
        .flatMap(List::stream)
        .toList();
  }

  static String pidAndName(FieldDevice device) {
    return device.driver.pid() + "-" + device.name;
  }

  void port(String name, String device, int baud) {
    gateway.configure("io.ferrule.port-" + name, "device = " + device, "baud = " + baud);
  }

  void device(FieldLine line, FieldDevice device, int intervalMillis) {
    gateway.configure(
        pidAndName(device),
        "port = " + line.name(),
        device.driver.addressKey + " = " + device.address,
        device.driver == DriverUnderTest.CM4 ? "" : "table = " + device.name + ".csv",
        "interval = " + intervalMillis + "ms",
        "timeout = " + FieldLine.TIMEOUT_MILLIS + "ms",
        "stale = 3s",
        "max.age = 100ms",
        "offline.interval = 1s",
        String.join("\n", line.keys));
  }

  void table(FieldDevice device, boolean mirrored, String... more) {
    List<String> rows = new ArrayList<>(List.of("name,address,type,scale,access,interval"));
    rows.addAll(rows(device, mirrored, "polled", FieldDevice.POLLED, "r,"));
    rows.addAll(rows(device, mirrored, "demand", FieldDevice.ON_DEMAND, "r,demand"));
    rows.addAll(rows(device, mirrored, "set", FieldDevice.SETPOINTS, "rw,"));
    rows.addAll(List.of(more));
    gateway.table(device.name + ".csv", rows.toArray(String[]::new));
  }

  private static List<String> rows(
      FieldDevice device, boolean mirrored, String prefix, int first, String end) {
    List<String> rows = new ArrayList<>();
    for (String name : FieldDevice.numbered(prefix)) {
      String address =
          device.driver.address.apply(first + rows.size() + (mirrored ? FieldDevice.MIRROR : 0));
      rows.add("%s,%s,float32,%d,%s".formatted(name, address, mirrored ? -1 : 1, end));
    }
    return rows;
  }

  /** Writes a server's table, whose last row is at the spare slot and is never read. */
  void table(ServerUnderTest server, int spare) {
    List<String> points = slots(devices);
    List<String> rows = new ArrayList<>(List.of("point,address,type,access"));
    for (int slot = 0; slot < points.size(); slot++) {
      boolean writable = points.get(slot).contains("/set");
      String address = server.address.apply(slot, writable);
      rows.add("%s,%s,float32,%s".formatted(points.get(slot), address, writable ? "rw" : "r"));
    }
    String address = server.address.apply(points.size() + spare, false);
    rows.add("gas1/point1.flow,%s,float32,r".formatted(address));
    gateway.table(server.name + ".csv", rows.toArray(String[]::new));
  }

  /** Writes a server's own file. */
  void server(ServerUnderTest server, String... keys) {
    gateway.configure(
        server.pidAndName(), "table = " + server.name + ".csv", String.join("\n", keys));
  }

  /** The servers, and how each addresses a slot. */
  enum ServerUnderTest {
    RTU("rtu", "modbus-slave", (slot, writable) -> "holding:" + 2 * slot),
    TCP("tcp", "modbus-slave", (slot, writable) -> "holding:" + 2 * slot),
    PPI("panel", "ppi-slave", (slot, writable) -> "VD" + 4 * slot),
    BACNET("bms", "bacnet-server", (slot, writable) -> (writable ? "AO" : "AI") + slot);

    final String name;
    final String bundle;
    private final BiFunction<Integer, Boolean, String> address;

    ServerUnderTest(String name, String bundle, BiFunction<Integer, Boolean, String> address) {
      this.name = name;
      this.bundle = bundle;
      this.address = address;
    }

    String pidAndName() {
      return "io.ferrule." + bundle.replace('-', '.') + "-" + name;
    }
  }
}
