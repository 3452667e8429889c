package io.ferrule.modbus.slave;

import io.ferrule.api.config.Status;
import io.ferrule.api.point.Value;
import io.ferrule.api.point.Write;
import io.ferrule.testkit.FakeChannel;
import io.ferrule.testkit.FakePoints;
import io.ferrule.testkit.FakePorts;
import io.ferrule.testkit.Hex;
import io.ferrule.testkit.TestSettings;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Slaves on the port {@code line}, on virtual time. Frames are wrapped without the library. */
public final class ModbusSlaveRig {
  public static final String TABLE =
      """
      point,address,type,access
      d/a,holding:0,uint16,rw
      d/b,holding:1,uint16,rw
      d/f,holding:2,float32,rw
      d/ro,holding:4,uint16,r
      d/c,coil:0,bool,rw
      """;

  public final FakePorts ports = new FakePorts();
  public final FakePoints points = new FakePoints();
  private final Map<String, ModbusSlavePlan> plans = new HashMap<>();
  private ModbusSlaveComponent slaves = new ModbusSlaveComponent(ports, points);
  private @Nullable FakeChannel client;

  public ModbusSlaveRig() {
    points.set("d/a", Value.of(0x1234)).set("d/b", Value.of(7)).set("d/f", Value.of(1.5));
    points.set("d/ro", Value.of(9)).set("d/c", Value.of(true));
  }

  /** Adds the slave {@code s}, or changes it. */
  public ModbusSlaveRig serve(String table, String... keys) {
    return serveAs("s", table, keys);
  }

  public ModbusSlaveRig serveAs(String name, String table, String... keys) {
    List<String> all = new ArrayList<>(List.of("port=line"));
    all.addAll(List.of(keys));
    plans.put(
        name, new TestSettings(name, all.toArray(String[]::new)).withTable(table).planWith(slaves));
    slaves.run(plans);
    return this;
  }

  void stop() {
    ports.whileTimePasses(slaves::deactivate);
  }

  /** Tells the slaves to stop, and returns once they have heard; no time passes. */
  Thread beginStop() {
    Thread thread = new Thread(slaves::deactivate);
    thread.setDaemon(true);
    thread.start();
    while (thread.isAlive() && thread.getState() != Thread.State.TIMED_WAITING) {
      Thread.onSpinWait();
    }
    return thread;
  }

  void restart() {
    slaves = new ModbusSlaveComponent(ports, points);
    slaves.run(plans);
  }

  public Status status() {
    return slaves.status("s");
  }

  public FakeChannel client() {
    if (client == null) {
      client = ports.accept("line");
    }
    return client;
  }

  /** Sends a PDU to unit 1 over TCP, and gives the reply's PDU, or "". */
  public String ask(String pdu) {
    client().feed(tcp(1, 1, pdu));
    return reply();
  }

  public String reply() {
    return String.join(" | ", client().sent().stream().map(frame -> frame.substring(21)).toList());
  }

  /** Feeds bytes, lets the turnaround pass, and gives what was sent. */
  public List<String> exchange(FakeChannel line, String hex) {
    line.feed(hex);
    ports.advanceMillis(5);
    return line.sent();
  }

  /** Each write that reached the point database, such as {@code d/a=5 d/b=6}. */
  public List<String> written() {
    return points.writes().stream()
        .map(write -> String.join(" ", write.values().stream().map(ModbusSlaveRig::print).toList()))
        .toList();
  }

  public FakePoints.AskedWrite write(int index) {
    return points.writes().get(index);
  }

  public static String tcp(int transaction, int unit, String pdu) {
    int length = Hex.bytes(pdu).length + 1;
    return Hex.of(Hex.bytes("%04X 0000 %04X %02X %s".formatted(transaction, length, unit, pdu)));
  }

  public static String rtu(String unitAndPdu) {
    int crc = 0xFFFF;
    for (byte each : Hex.bytes(unitAndPdu)) {
      crc ^= each & 0xFF;
      for (int bit = 0; bit < 8; bit++) {
        crc = (crc >>> 1) ^ ((crc & 1) * 0xA001);
      }
    }
    return Hex.of(Hex.bytes(unitAndPdu + "%02X%02X".formatted(crc & 0xFF, crc >> 8)));
  }

  private static String print(Write write) {
    return write.point() + "=" + write.value();
  }
}
