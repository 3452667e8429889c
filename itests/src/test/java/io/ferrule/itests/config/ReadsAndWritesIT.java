package io.ferrule.itests.config;

import static io.ferrule.itests.config.SimulatedPlcSite.soon;
import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.itests.ControlSocketClient;
import io.ferrule.itests.FreePort;
import io.ferrule.itests.Gateway;
import io.ferrule.itests.RawModbus;
import java.io.IOException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The rules for reads and writes that need several bundles to keep them. */
class ReadsAndWritesIT {
  @RegisterExtension static final Gateway GATEWAY = new Gateway();

  private static final String READ_SETPOINT = "03 0003 0001";

  private static SlowModbusDevice first;
  private static SlowModbusDevice second;
  private static RawModbus master;

  @BeforeAll
  static void start() throws IOException {
    first = new SlowModbusDevice();
    second = new SlowModbusDevice();
    int modbus = FreePort.next();
    GATEWAY
        .table(
            "box.csv",
            "name,address,type,access,interval,verify,decode,encode",
            "high,holding:0,uint16,r,demand,,,",
            "low,holding:1,uint16,r,demand,,,",
            "flags,holding:2,uint16,rw,,,,",
            "set,holding:3,uint16,rw,1s,yes,,",
            "coded,holding:4,uint16,rw,,,raw / 1000,value * 1000")
        .table(
            "scada.csv",
            "point,address,type,access",
            "a/high,holding:0,uint16,r",
            "a/low,holding:1,uint16,r",
            "a/flags,holding:2,uint16,rw",
            "b/set,holding:3,uint16,rw",
            "a/flags,holding:10,uint16,rw",
            "b/coded,holding:11,uint16,rw")
        .configure("io.ferrule.port-a", "device = " + first.address())
        .configure("io.ferrule.port-b", "device = " + second.address())
        .configure("io.ferrule.port-scada", "device = listen://127.0.0.1:" + modbus)
        .configure(
            "io.ferrule.modbus.slave-scada",
            "port = scada",
            "table = scada.csv",
            "confirm = accepted",
            "demand.timeout = 20s",
            "write.timeout = 20s");
    configure("a", true);
    configure("b", true);
    GATEWAY.start().awaitLog("a: online");
    GATEWAY.awaitLog("b: online");
    GATEWAY.awaitLog("port scada: listen://");
    master = RawModbus.tcp(modbus);
  }

  @AfterAll
  static void stop() throws IOException {
    master.close();
    first.close();
    second.close();
  }

  private static void configure(String device, boolean enabled) {
    GATEWAY.configure(
        "io.ferrule.modbus.master-" + device,
        "port = " + device,
        "table = box.csv",
        "interval = 1h",
        "max.age = 1h",
        "stale = 2h",
        "timeout = 20s",
        "settle = 1s",
        "enabled = " + enabled);
  }

  @Test
  void aCounterIsNotTorn() {
    first.registers.set(1, 65535);
    assertThat(master.exchange(1, "03 0000 0001")).isEqualTo("03 02 00 00");
    first.registers.set(0, 1);
    first.registers.set(1, 0);
    assertThat(master.exchange(1, "03 0000 0002")).isEqualTo("03 04 00 01 00 00");
  }

  @Test
  void aMasterReadsWhatItHasJustWritten() {
    soon(() -> assertThat(master.exchange(1, "03 0002 0001")).isEqualTo("03 02 00 00"));
    assertThat(master.exchange(1, "06 0002 0001")).isEqualTo("06 00 02 00 01");
    assertThat(master.exchange(1, "03 0002 0001")).isEqualTo("03 02 00 01");
  }

  @Test
  void aValueThatTheSecondDeviceCannotEncodeStopsTheFirst() {
    assertThat(master.exchange(1, "10 000A 0002 04 0009 0063")).isEqualTo("90 03");
    assertThat(first.writes).doesNotContain("2=9");
  }

  @Test
  void aPortThatLeadsElsewhereTakesNothingAlong() throws IOException {
    soon(() -> assertThat(master.exchange(1, READ_SETPOINT)).isEqualTo("03 02 00 00"));
    master.exchange(1, "06 0003 0007");
    assertThat(master.exchange(1, READ_SETPOINT)).isEqualTo("03 02 00 07");
    try (SlowModbusDevice other = new SlowModbusDevice()) {
      other.registers.set(3, 5);
      other.registers.set(4, 2000);
      GATEWAY.configure("io.ferrule.port-b", "device = " + other.address());
      soon(() -> assertThat(master.exchange(1, READ_SETPOINT)).isEqualTo("03 02 00 05"));
      soon(() -> assertThat(master.exchange(1, "03 000B 0001")).isEqualTo("03 02 00 02"));
      assertThat(other.writes).isEmpty();

      GATEWAY.configure("io.ferrule.port-b", "device = tcp://127.0.0.1:" + FreePort.next());
      soon(() -> assertThat(master.exchange(1, "03 000B 0001")).isEqualTo("83 0B"));
    }
    GATEWAY.configure("io.ferrule.port-b", "device = " + second.address());
    soon(() -> assertThat(master.exchange(1, READ_SETPOINT)).isEqualTo("03 02 00 07"));
  }

  @Test
  void aDisabledDeviceKeepsItsPointsAndServesNoneAsGood() throws IOException {
    soon(() -> assertThat(master.exchange(1, "03 0002 0001")).startsWith("03"));
    configure("a", false);
    soon(
        () ->
            assertThat(ControlSocketClient.command(GATEWAY.home(), "status").output())
                .containsPattern("device +a +modbus.master +disabled"));
    assertThat(master.exchange(1, "03 0002 0001")).isEqualTo("83 0B");
    assertThat(master.exchange(1, "06 0002 0008")).isEqualTo("86 0A");
    GATEWAY.awaitLog("a/flags = 8: not sent: a is disabled");
    configure("a", true);
    soon(() -> assertThat(master.exchange(1, "03 0002 0001")).startsWith("03"));
    assertThat(first.writes).doesNotContain("2=8");
  }
}
