package io.ferrule.exam;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Hashtable;
import java.util.List;
import org.osgi.service.cm.Configuration;
import org.osgi.service.cm.ConfigurationAdmin;

/**
 * A simulated device for each driver, and one of each server, configured through Config Admin. Its
 * timeouts are long, so that a slow computer causes no failed request.
 */
final class ProtocolsSite implements AutoCloseable {
  static final int SLAVE_PORT = 15_110;
  static final int PANEL_PORT = 15_111;
  static final int BRIDGE_PORT = 15_112;
  static final int BACNET_PORT = 15_113;

  private static final String DEVICE_COLUMNS = "name,address,type,access,order\n";
  private static final String SERVER_COLUMNS = "point,address,type,access\n";

  private final ConfigurationAdmin admin;
  private final Path tables;
  private final List<Configuration> made = new ArrayList<>();

  ProtocolsSite(ConfigurationAdmin admin, Path etc) {
    this.admin = admin;
    tables = etc.resolve("tables");
  }

  void addDevices() throws IOException {
    String frozen = "frozen=true";
    simulator("meter", "power", 15_101, "unit=1");
    device(
        "modbus.master",
        "power",
        table(
            "power",
            DEVICE_COLUMNS
                + """
                factor,input:6,float32,r,CDAB
                limit,holding:0,uint16,rw,
                alarm,holding:1,uint32,rw,
                """));
    simulator("cm4", "gas", 15_102, frozen + " delay=1ms");
    device("cm4", "gas", "address=1");
    simulator("plc", "plc", 15_103, frozen);
    device("ppi", "plc", table("plc", DEVICE_COLUMNS + "word,VW2,uint16,r,\nset,VW8,uint16,rw,\n"));
    simulator("chiller", "cooler", 15_104, frozen);
    device(
        "bacnet.ptp",
        "cooler",
        table(
            "cooler",
            DEVICE_COLUMNS
                + "supply,analog-input:1,float32,r,\nset,analog-output:1,float32,rw,\n"));
  }

  void addServers() throws IOException {
    listener("scada", SLAVE_PORT);
    String served =
        """
        power/factor,holding:0,float32,r
        gas/point1.concentration,holding:2,float32,r
        plc/word,holding:4,uint16,r
        cooler/supply,holding:5,float32,r
        power/limit,holding:10,uint16,rw
        power/alarm,holding:20,uint16,rw
        plc/set,holding:21,uint16,rw
        cooler/set,holding:22,uint16,rw
        """;
    add(
        "modbus.slave",
        "scada",
        "port=scada request.expiry=60s write.timeout=60s handover.timeout=20s "
            + table("scada", SERVER_COLUMNS + served));
    listener("panel", PANEL_PORT);
    add(
        "ppi.slave",
        "panel",
        "port=panel fresh=60s write.deadline=60s "
            + table(
                "panel", SERVER_COLUMNS + "plc/word,VW0,uint16,r\npower/limit,VW2,uint16,rw\n"));
    listener("tool", BRIDGE_PORT);
    add(
        "modbus.bridge",
        "tool",
        "port=tool line=power read.only=false timeout=20s queue.timeout=60s");
    add(
        "bacnet.server",
        "bms",
        "instance=2500 bind=127.0.0.1:%d ".formatted(BACNET_PORT)
            + table(
                "bms",
                SERVER_COLUMNS + "cooler/supply,AI1,float32,r\npower/limit,AV1,float32,rw\n"));
  }

  private void simulator(String kind, String device, int port, String keys) throws IOException {
    listener(device + "-sim", port);
    add("simulator." + kind, device + "-sim", "port=" + device + "-sim " + keys);
    add("port", device, "device=tcp://127.0.0.1:" + port);
  }

  private void device(String driver, String name, String keys) throws IOException {
    add(driver, name, "port=" + name + " interval=100ms timeout=20s stale=120s " + keys);
  }

  private void listener(String name, int port) throws IOException {
    add("port", name, "device=listen://127.0.0.1:" + port);
  }

  /** Writes a table, and gives the key that names it. */
  private String table(String name, String text) throws IOException {
    Files.writeString(tables.resolve(name + ".csv"), text);
    return "table=" + name + ".csv";
  }

  private void add(String kind, String name, String keys) throws IOException {
    Hashtable<String, Object> properties = new Hashtable<>();
    properties.put("name", name);
    for (String key : keys.split(" ", -1)) {
      String[] nameAndValue = key.split("=", 2);
      properties.put(nameAndValue[0], nameAndValue[1]);
    }
    Configuration configuration = admin.createFactoryConfiguration("io.ferrule." + kind, "?");
    made.add(0, configuration);
    configuration.update(properties);
  }

  @Override
  public void close() throws IOException {
    for (Configuration configuration : made) {
      configuration.delete();
    }
  }
}
