package io.ferrule.modbus.slave.session;

import static io.ferrule.api.point.WriteResult.CONFIRMED;
import static io.ferrule.modbus.slave.ModbusSlaveRig.tcp;
import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.modbus.slave.ModbusSlaveRig;
import io.ferrule.testkit.FakeChannel;
import io.ferrule.testkit.Hex;
import org.junit.jupiter.api.Test;

class ModbusTcpSessionTest {
  private static final String READ_A = "03 0000 0001";
  private static final String READ_B = "03 0001 0001";

  private final ModbusSlaveRig rig = new ModbusSlaveRig().serve(ModbusSlaveRig.TABLE);
  private final FakeChannel client = rig.client();

  @Test
  void aRequestMayComeAByteAtATime() {
    for (byte each : Hex.bytes("AB CD 00 00 00 06 01 03 00 00 00 01")) {
      rig.ports.advanceMillis(300);
      client.feed(new byte[] {each});
    }
    assertThat(client.sent()).containsExactly("AB CD 00 00 00 05 01 03 02 12 34");
  }

  @Test
  void aWaitingQueryHoldsUpNeitherItsOwnClientNorAnother() {
    rig.points.onDemand("d/b");
    client.feed(tcp(1, 1, READ_B) + tcp(2, 1, READ_A));
    FakeChannel other = rig.ports.accept("line");
    other.feed(tcp(9, 1, READ_A));
    assertThat(other.sent()).containsExactly(tcp(9, 1, "03 02 1234"));
    rig.points.refreshes().get(0).end();
    assertThat(client.sent()).containsExactly(tcp(2, 1, "03 02 1234"), tcp(1, 1, "03 02 0007"));
  }

  @Test
  void requestsBeyondTheLimitWaitTheirTurn() {
    rig.points.onDemand("d/b");
    client.feed(tcp(1, 1, READ_B).repeat(40));
    assertThat(rig.points.refreshes()).hasSize(16);
    for (int i = 0; i < 40; i++) {
      rig.points.refreshes().get(i).end();
    }
    assertThat(client.sent()).hasSize(40);
  }

  @Test
  void pipelinedWritesKeepTheirOrderAndAReadFollowsThem() {
    client.feed(
        tcp(1, 1, "05 0000 FF00")
            + tcp(2, 1, "05 0000 0000")
            + tcp(3, 1, "05 0000 FF00")
            + tcp(4, 1, READ_A));
    for (int i = 0; i < 3; i++) {
      assertThat(rig.written()).hasSize(i + 1);
      rig.write(i).end(CONFIRMED);
    }
    assertThat(rig.written()).containsExactly("d/c=true", "d/c=false", "d/c=true");
    assertThat(client.sent()).map(frame -> frame.charAt(4)).containsExactly('1', '2', '3', '4');
  }

  @Test
  void aWriteThatWaitedPastItsTimeIsNotSent() {
    client.feed(tcp(1, 1, "06 0000 0001") + tcp(2, 1, "06 0000 0002"));
    rig.ports.advanceMillis(5000);
    rig.write(0).end(CONFIRMED);
    assertThat(rig.reply()).isEqualTo("06 00 00 00 01 | 86 0A");
    assertThat(rig.written()).containsExactly("d/a=1");
  }

  @Test
  void aMasterThatReconnectsToRetryAWriteDoesNotRepeatIt() {
    rig.ask("06 0000 0005");
    rig.write(0).markSent();
    client.vanish();
    FakeChannel again = rig.ports.accept("line");
    again.feed(tcp(7, 1, "06 0000 0005"));
    rig.write(0).end(CONFIRMED);
    assertThat(again.sent()).containsExactly(tcp(7, 1, "06 0000 0005"));
    assertThat(rig.written()).hasSize(1);
  }

  @Test
  void aWriteIsTakenBackWhenItsMasterHangsUp() {
    rig.ask("06 0000 0005");
    client.vanish();
    assertThat(rig.write(0).result().toCompletableFuture())
        .isCompletedWithValueMatching(result -> result.reason().equals("withdrawn"));
  }

  @Test
  void unitsZeroAnd255MeanTheOnlyUnit() {
    client.feed(tcp(1, 0, READ_A) + tcp(2, 255, READ_A) + tcp(3, 2, READ_A));
    assertThat(rig.reply()).isEqualTo("03 02 12 34 | 03 02 12 34 | 83 0A");
    rig.serveAs("t", "point,address,type\nd/b,40001,uint16", "unit=2");
    client.feed(tcp(1, 255, READ_A) + tcp(2, 2, READ_A));
    assertThat(rig.reply()).isEqualTo("83 0A | 03 02 00 07");
  }

  @Test
  void anotherProtocolIsSkippedButALostFrameBoundaryEndsTheConnection() {
    client.feed("00 01 00 07 00 06 01 06 00 00 00 01");
    assertThat(rig.ask(READ_A)).isEqualTo("03 02 12 34");
    client.feed("47 45 54 20 2F 20 48 54 54 50");
    assertThat(client.isOpen()).isFalse();
    assertThat(rig.written()).isEmpty();
    assertThat(rig.status().figures()).containsEntry("bad-frames", 2L);
  }

  @Test
  void rtuFramingWorksOverTcp() {
    rig.serve(ModbusSlaveRig.TABLE, "framing=rtu");
    client.feed("01 03 00 00 00 01 84 0A");
    assertThat(client.sent()).containsExactly("01 03 02 12 34 B5 33");
  }
}
