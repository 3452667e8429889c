package io.ferrule.itests.model.gateway;

import io.ferrule.itests.model.client.BacnetClient;
import io.ferrule.itests.model.field.FieldDevice;
import io.ferrule.itests.model.sequence.ClientName;
import io.ferrule.itests.model.sequence.FieldLine;
import io.ferrule.itests.model.sequence.Plant;
import io.ferrule.itests.model.sequence.Point;
import io.ferrule.itests.model.sequence.Row;
import io.ferrule.itests.model.sequence.Words;
import io.ferrule.testkit.TestSettings;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;

/** The gateway's keys and tables, with the edits so far. */
public final class Configuration {
  private final Plant plant;
  private final int[] descriptions = new int[Point.DEVICES];
  private final int[] banks = new int[Point.DEVICES];
  private final int[] boxes = new int[Point.DEVICES];

  public Configuration(Plant plant) {
    this.plant = plant;
  }

  public void edit(int device, String what) {
    switch (what) {
      case "description" -> descriptions[device]++;
      case "rows" -> banks[device] ^= 1;
      case "port" -> boxes[device] ^= 1;
      default -> throw new IllegalArgumentException("no such edit: " + what);
    }
  }

  /** Which of the device's two boxes its port leads to. */
  public int box(int device) {
    return boxes[device];
  }

  public int memory(int device) {
    return 2 * boxes[device] + banks[device];
  }

  String endpoint(int device) {
    return line(device).tcp()
        ? "tcp://127.0.0.1:" + (4000 + 10 * device + boxes[device])
        : "/dev/ttyS" + device;
  }

  FieldLine line(int device) {
    return plant.line(device);
  }

  TestSettings device(int device) {
    FieldLine line = plant.line(device);
    String name = Point.deviceName(device);
    List<String> keys =
        new ArrayList<>(
            List.of(
                "port=" + name,
                "timeout=" + Plant.TIMEOUT + "ms",
                "stale=" + Plant.STALE + "ms",
                "max.age=" + Plant.MAX_AGE + "ms",
                "retries=1",
                "offline.interval=2s"));
    if (line.modbus()) {
      keys.add(line == FieldLine.MODBUS_TCP ? "framing=tcp" : "framing=rtu");
    } else if (line.bacnet()) {
      keys.addAll(
          List.of("address=direct", "link.ack=400ms", "link.reconnect=200ms", "link.connect=2s"));
    }
    if (plant.settles()) {
      keys.add("settle=" + (Plant.APPLY_DELAY + 20) + "ms");
    }
    String header = "name,address,type,access,max,interval,write,decode,encode,description";
    return new TestSettings(name, keys.toArray(String[]::new))
        .withTable(
            Point.ALL.stream()
                .filter(point -> point.device() == device)
                .map(this::deviceRow)
                .collect(
                    Collectors.joining("\n", header + (line.modbus() ? ",verify\n" : "\n"), "")));
  }

  TestSettings server(ClientName client) {
    String name = Words.of(client);
    String port = "port=" + name;
    String write = Plant.WRITE_TIMEOUT + "ms";
    return switch (client) {
      case TCP, RTU, ACCEPTED ->
          new TestSettings(
                  name,
                  port,
                  "write.timeout=" + write,
                  "demand.timeout=2s",
                  client == ClientName.ACCEPTED ? "confirm=accepted" : "confirm=device")
              .withTable(serverTable("", point -> "holding:" + point.index() + ",uint16"));
      case PANEL ->
          new TestSettings(name, port, "write.deadline=" + write, "deadline=2s")
              .withTable(serverTable("", point -> "VW" + 2 * point.index() + ",uint16"));
      case BMS ->
          new TestSettings(name, "instance=7", "bind=127.0.0.1", "write.timeout=" + write)
              .withTable(serverTable(Plant.BASELINE ? "" : ",default", Configuration::object));
    };
  }

  private String deviceRow(Point point) {
    Row row = point.row();
    FieldLine line = plant.line(point.device());
    int address = banks[point.device()] * FieldDevice.BANK + point.index() % Point.ROWS;

    return String.join(
            ",",
            Words.of(row),
            line.modbus()
                ? "holding:" + address + ",uint16"
                : line.bacnet() ? "AV" + address + ",float32" : "VW" + 2 * address + ",uint16",
            row == Row.TEMP ? "r" : row == Row.PULSE ? "w" : "rw",
            row == Row.TEMP ? "" : Integer.toString(Row.MAX),
            row.onDemand() ? "demand" : "",
            writeColumn(row),
            row == Row.SET ? "raw,\"if(value < " + Row.ENCODE_LIMIT + ", value, fault())\"" : ",",
            "version " + descriptions[point.device()])
        + (!line.modbus() ? "" : row == Row.HELD ? ",yes" : ",");
  }

  private String writeColumn(Row row) {
    if (plant.onChange(row)) {
      return "on-change";
    }
    String spacing = Plant.WRITE_SPACING + "ms";
    return plant.waits(row) ? spacing + " latest" : row == Row.PULSE ? spacing : "";
  }

  private static String object(Point point) {
    String type = List.of("AI", "AO", "AV").get(BacnetClient.objectType(point.row()));
    String fallback = point.row() == Row.FAN ? "," + Row.FAN_DEFAULT : ",";
    return type + point.index() + ",float32" + (Plant.BASELINE ? "" : fallback);
  }

  private static String serverTable(String moreTitles, Function<Point, String> cells) {
    return Point.ALL.stream()
        .map(point -> point + (point.row() == Row.TEMP ? ",r," : ",rw,") + cells.apply(point))
        .collect(Collectors.joining("\n", "point,access,address,type" + moreTitles + "\n", ""));
  }
}
