package io.ferrule.modbus.master.scan;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.modbus.master.ModbusMasterRig;
import io.ferrule.modbus.master.ScriptedSlave;
import io.ferrule.testkit.Hex;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UnitScanTest {
  private final ModbusMasterRig rig = new ModbusMasterRig();
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  @Test
  void findsEachUnitAtItsOwnBaudAndParityWithReadsOnly() {
    ScriptedSlave fussy = new ScriptedSlave();
    fussy.instead = request -> rig.line.label().contains("19200 8E1") ? "8302" : "";
    rig.slave.instead = request -> rig.line.label().contains("9600 8N1") ? null : "";
    rig.slaves.put(3, fussy);
    assertThat(scan("units=1-2,3", "baud=9600,19200")).isZero();
    assertThat(out.toString().lines())
        .containsExactly(
            "unit 1 answers at 9600 8N1 rtu: holding:0 = 1000",
            "unit 3 answers at 19200 8E1 rtu: holding:0 gives exception 02 (illegal data address)",
            "2 units answered.");
    assertThat(fussy.asked).hasSize(6).containsOnly("0300000001");
    assertThat(err.toString()).contains("5%  9600 8N1 rtu, unit 1; 1 found");
    assertThat(rig.ports.leases("field")).isZero();
  }

  @Test
  void onTcpAGatewaysRefusalIsNoUnit() {
    rig.onTcp().slaves.put(2, new ScriptedSlave());
    rig.slave.instead = request -> "840B";
    assertThat(scan("units=1-3", "address=input:7", "redraw=true")).isZero();
    assertThat(out.toString().lines())
        .containsExactly("unit 2 answers at tcp: input:7 = 1007", "1 unit answered.");
    assertThat(err.toString()).contains("100%", "\r").doesNotContain("\n");
  }

  @Test
  void unreadableBytesAreAHint() {
    rig.replyHandler = (request, reply) -> rig.deliver(5, Hex.bytes("FE 80 00"));
    assertThat(scan("units=1", "baud=4800", "format=8N1")).isOne();
    assertThat(out.toString())
        .contains("Unreadable bytes came at 4800 8N1 rtu", "No unit answered");
  }

  @Test
  void aSlowUnitsAnswerToTheScanNeverPassesForAPoint() {
    rig.slave.delayMillis = 150;
    rig.add(1, "p,holding:5,int16", "interval=0ms");
    scan("units=1", "baud=9600", "format=8N1");
    rig.ports.advanceMillis(10_000);
    assertThat(rig.slave.asked).contains("0300000001");
    assertThat(rig.history("p")).containsExactly("1005");
  }

  @ParameterizedTest
  @CsvSource({"units=0-3, units: expected", "format=8X1, format: expected", "speed=1, KEY=VALUE"})
  void aBadArgumentIsNamed(String argument, String message) {
    assertThat(scan(argument)).isEqualTo(2);
    assertThat(err.toString()).contains(message);
    assertThat(rig.line.sent()).isEmpty();
  }

  private int scan(String... args) {
    String[] all = Stream.concat(Stream.of("port=field"), Stream.of(args)).toArray(String[]::new);
    ScanCommandComponent command = new ScanCommandComponent(rig.ports, rig.portStates);
    AtomicInteger exit = new AtomicInteger();
    rig.ports.whileTimePasses(
        () -> exit.set(command.run(new PrintWriter(out), new PrintWriter(err), all)));
    return exit.get();
  }
}
