package io.ferrule.modbus.slave;

import static io.ferrule.api.point.WriteResult.CONFIRMED;
import static io.ferrule.modbus.slave.ModbusSlaveRig.tcp;
import static io.ferrule.modbus.slave.session.ModbusSerialSessionTest.READ;
import static io.ferrule.modbus.slave.session.ModbusSerialSessionTest.REPLY;
import static io.ferrule.modbus.slave.session.ModbusSerialSessionTest.WRITE;
import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.testkit.FakeChannel;
import org.junit.jupiter.api.Test;

class ModbusSlaveSwapTest {
  private final ModbusSlaveRig rig = new ModbusSlaveRig().serve(ModbusSlaveRig.TABLE);

  @Test
  void aFrameThatStraddlesTheSwapIsAnsweredAndTheCountsGoOn() throws InterruptedException {
    FakeChannel line = rig.ports.serial("line");
    rig.exchange(line, READ);
    line.feed("01 03 00");
    rig.beginStop().join();
    assertThat(rig.ports.leases("line")).isZero();
    line.feed("00 00 01 84 0A");
    rig.ports.advanceMillis(300);
    rig.restart();
    assertThat(line.sent()).containsExactly(REPLY);
    assertThat(rig.status().figures()).containsEntry("requests", 2L);
  }

  @Test
  void aWriteWhoseMasterHasSurelyGivenUpIsDropped() {
    FakeChannel line = rig.ports.serial("line");
    rig.stop();
    line.feed(WRITE);
    rig.ports.advanceMillis(1001);
    rig.restart();
    assertThat(rig.exchange(line, READ)).containsExactly(REPLY);
    assertThat(rig.written()).isEmpty();
  }

  @Test
  void overTcpTooOnlyFreshRequestsAreServed() {
    FakeChannel client = rig.client();
    rig.stop();
    client.feed(tcp(1, 1, "06 0000 0005"));
    rig.ports.advanceMillis(1001);
    client.feed(tcp(2, 1, "03 0000 0001"));
    rig.restart();
    assertThat(client.sent()).containsExactly(tcp(2, 1, "03 02 1234"));
    assertThat(rig.written()).isEmpty();
  }

  @Test
  void aWriteRetriedDuringTheSwapGoesOnce() {
    FakeChannel line = rig.ports.serial("line");
    rig.points.answerWrites(CONFIRMED);
    rig.stop();
    rig.exchange(line, WRITE);
    rig.ports.advanceMillis(300);
    rig.exchange(line, WRITE);
    rig.restart();
    assertThat(line.sent()).containsExactly(WRITE);
    assertThat(rig.written()).hasSize(1);
  }

  @Test
  void aSerialReadThatWaitsForTheFieldIsAnsweredByTheNextHolder() throws InterruptedException {
    FakeChannel line = rig.ports.serial("line");
    rig.points.onDemand("d/a");
    rig.exchange(line, READ);
    rig.ports.advanceMillis(3000);
    rig.beginStop().join();
    rig.points.refreshes().get(0).end();
    rig.restart();
    rig.points.refreshes().get(1).end();
    assertThat(line.sent()).containsExactly(REPLY);
  }

  @Test
  void butNotIfItsMasterMovedOnMeanwhile() throws InterruptedException {
    FakeChannel line = rig.ports.serial("line");
    line.feed(READ);
    rig.beginStop().join();
    rig.ports.advanceMillis(300);
    line.feed(ModbusSlaveRig.rtu("02 03 0000 0001"));
    rig.restart();
    rig.ports.advanceMillis(300);
    assertThat(line.sent()).isEmpty();
  }

  @Test
  void waitingTcpReadsGoBackToTheirOwnClients() throws InterruptedException {
    rig.points.onDemand("d/a", "d/b");
    FakeChannel other = rig.ports.accept("line");
    rig.ask("03 0000 0001");
    other.feed(tcp(0x1234, 1, "03 0001 0001"));
    rig.beginStop().join();
    rig.restart();
    rig.points.refreshes().forEach(refresh -> refresh.end());
    assertThat(rig.reply()).isEqualTo("03 02 12 34");
    assertThat(other.sent()).containsExactly(tcp(0x1234, 1, "03 02 0007"));
  }

  @Test
  void aWriteUnderWayIsFinishedAndANewOneLeftForTheNextHolder() throws InterruptedException {
    FakeChannel other = rig.ports.accept("line");
    rig.ask("06 0000 0005");
    Thread stopping = rig.beginStop();
    other.feed(tcp(1, 1, "03 0001 0001") + tcp(2, 1, "06 0001 0006"));
    assertThat(other.sent()).containsExactly(tcp(1, 1, "03 02 0007"));
    rig.write(0).end(CONFIRMED);
    stopping.join();
    assertThat(rig.reply()).isEqualTo("06 00 00 00 05");
    assertThat(rig.written()).containsExactly("d/a=5");
    rig.restart();
    rig.write(1).end(CONFIRMED);
    assertThat(other.sent()).containsExactly(tcp(2, 1, "06 0001 0006"));
    assertThat(rig.written()).containsExactly("d/a=5", "d/b=6");
  }

  @Test
  void aWriteThatCannotGoInTimeIsRefusedAsBusy() {
    rig.ask("06 0000 0005");
    rig.stop();
    rig.restart();
    assertThat(rig.reply()).isEqualTo("86 06");
    assertThat(rig.write(0).result().toCompletableFuture()).isDone();
    assertThat(rig.written()).hasSize(1);
  }

  @Test
  void aSentWriteThatIsNeverConfirmedDoesNotHoldTheSwapUp() {
    rig.ask("06 0000 0005");
    rig.write(0).markSent();
    rig.stop();
    rig.restart();
    assertThat(rig.reply()).isEqualTo("86 0B");
    assertThat(rig.written()).hasSize(1);
  }

  @Test
  void theEchoOfTheLastReplyIsNoWriteForTheNextHolder() throws InterruptedException {
    FakeChannel line = rig.ports.serial("line");
    rig.points.answerWrites(CONFIRMED);
    rig.exchange(line, WRITE);
    rig.beginStop().join();
    line.feed(WRITE);
    rig.restart();
    rig.ports.advanceMillis(300);
    assertThat(rig.written()).hasSize(1);
  }
}
