package io.ferrule.modbus.slave.session;

import static io.ferrule.api.point.WriteResult.CONFIRMED;
import static io.ferrule.modbus.slave.ModbusSlaveRig.rtu;
import static io.ferrule.modbus.slave.ModbusSlaveRig.tcp;
import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.point.Value;
import io.ferrule.api.point.Write;
import io.ferrule.modbus.slave.ModbusSlaveRig;
import io.ferrule.testkit.FakeChannel;
import io.ferrule.testkit.FakePoints;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A write that is taken for a retry must really be one. */
class WriteRetryTest {
  private static final String ON = "06 0000 0001";
  private static final String OFF = "06 0000 0000";
  private static final String HEADER = "point,address,type,access,scale\n";

  private final ModbusSlaveRig rig = new ModbusSlaveRig().serve(ModbusSlaveRig.TABLE);

  @ParameterizedTest
  @ValueSource(ints = {0, 255})
  void anotherNumberForTheSameUnitComesBetween(int alias) {
    rig.client().feed(tcp(1, 1, ON) + tcp(2, alias, OFF) + tcp(3, 1, ON));
    assertThat(confirmAll()).containsExactly("d/a=1", "d/a=0", "d/a=1");
  }

  @Test
  void anotherUnitWithTheSamePointComesBetween() {
    rig.serveAs("t", HEADER + "d/a,holding:7,uint16,rw,", "unit=2");
    rig.client().feed(tcp(1, 1, ON) + tcp(2, 2, "06 0007 0000") + tcp(3, 1, ON));
    assertThat(confirmAll()).containsExactly("d/a=1", "d/a=0", "d/a=1");
  }

  @Test
  void aWriteToOtherPointsOfAnotherUnitLeavesItARetry() {
    rig.serveAs("t", HEADER + "d/b,holding:0,uint16,rw,", "unit=2");
    rig.client().feed(tcp(1, 1, ON) + tcp(2, 2, OFF) + tcp(3, 1, ON));
    assertThat(confirmAll()).containsExactly("d/a=1", "d/b=0");
  }

  @Test
  void aWriteThatWaitsForItsTurnOutlivesItsMastersPatience() {
    FakeChannel line = rig.ports.serial("line");
    rig.exchange(line, rtu("01" + ON));
    rig.write(0).defer();
    rig.ports.advanceMillis(500);
    rig.exchange(line, rtu("01 03 0000 0001"));
    rig.ports.advanceMillis(500);
    rig.exchange(line, rtu("01" + ON));
    assertThat(rig.write(0).result().toCompletableFuture()).isNotDone();
    assertThat(confirmAll()).containsExactly("d/a=1");
  }

  @Test
  void anotherMasterComesBetween() {
    rig.ask(ON);
    rig.ports.accept("line", "127.0.0.2:50000").feed(tcp(1, 1, OFF));
    rig.ask(ON);
    assertThat(confirmAll()).containsExactly("d/a=1", "d/a=0", "d/a=1");
  }

  @Test
  void anotherServerComesBetweenOnASerialLine() {
    FakeChannel line = rig.ports.serial("line");
    rig.exchange(line, rtu("01" + ON));
    rig.write(0).markSent();
    rig.points.write(List.of(new Write("d/a", Value.of(0))), "bms", Duration.ofSeconds(1));
    rig.ports.advanceMillis(500);
    rig.exchange(line, rtu("01" + ON));
    assertThat(confirmAll()).containsExactly("d/a=1", "d/a=0", "d/a=1");
  }

  @ParameterizedTest
  @CsvSource({"127.0.0.1:50001, 1", "127.0.0.2:50000, 2"})
  void onlyTheSameHostRetriesOnANewConnection(String next, int writes) {
    rig.ask(ON);
    rig.write(0).markSent();
    rig.client().vanish();
    rig.ports.accept("line", next).feed(tcp(1, 1, ON));
    assertThat(confirmAll()).hasSize(writes);
  }

  @Test
  void theTableChangesBetween() {
    rig.ask(ON);
    rig.serve(HEADER + "d/b,holding:0,uint16,rw,").ask(ON);
    assertThat(confirmAll()).containsExactly("d/a=1", "d/b=1");
  }

  @Test
  void aBroadcastIsLeftOutOnlyWhereItMeansTheSameValue() {
    rig.serveAs("t", HEADER + "d/a,holding:0,uint16,rw,", "unit=2");
    rig.serveAs("u", HEADER + "d/a,holding:0,uint16,rw,10", "unit=3");
    rig.exchange(rig.ports.serial("line"), rtu("00" + ON));
    assertThat(rig.written()).containsExactlyInAnyOrder("d/a=1", "d/a=10");
    assertThat(rig.points.writes()).allMatch(FakePoints.AskedWrite::acknowledged);
  }

  @Test
  void readsWaitOnlyForAWriteThatIsAnsweredOnAcceptance() {
    rig.ask(ON);
    rig.write(0).end(CONFIRMED);
    rig.serve(ModbusSlaveRig.TABLE, "confirm=accepted").ask(OFF);
    assertThat(rig.points.writes())
        .map(FakePoints.AskedWrite::acknowledged)
        .containsExactly(false, true);
  }

  private List<String> confirmAll() {
    for (int i = 0; i < rig.points.writes().size(); i++) {
      rig.write(i).end(CONFIRMED);
    }
    return rig.written();
  }
}
