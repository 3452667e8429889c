package io.ferrule.modbus.bridge;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.point.Value;
import io.ferrule.api.point.Write;
import io.ferrule.api.point.WriteResult;
import io.ferrule.modbus.Framing;
import io.ferrule.testkit.FakeChannel;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The bridge and the Modbus driver on one line, with late replies and swaps. */
class SharedLineTest {
  private static final String POLLED = "a,holding:1,uint16,r,\n";
  private static final String WRITABLE = "read.only=false";

  @ParameterizedTest
  @CsvSource({"RTU,none", "ASCII,none", "RTU,bridge", "RTU,driver"})
  void aLateReplyToAMasterIsNeverAPolledValue(Framing framing, String swapped) {
    BridgeRig rig = new BridgeRig(framing);
    rig.startDriver(POLLED, "interval=100ms");
    rig.delayMillis = request -> request.equals("010300090001") ? 1500 : 5;
    assertThat(rig.ask("01 03 0009 0001")).isEqualTo("01830B");
    if (swapped.equals("bridge")) {
      rig.swapBridge();
    } else if (swapped.equals("driver")) {
      rig.startDriver(POLLED, "interval=100ms");
    }
    int before = rig.polled("a").size();
    rig.ports.advanceMillis(6000);
    assertThat(rig.polled("a")).hasSizeGreaterThan(before + 10).containsOnly("257");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aLateReplyToAPollNeverGoesToAMaster(boolean swap) {
    BridgeRig rig = new BridgeRig(Framing.RTU);
    rig.delayMillis = request -> rig.asked.size() == 1 ? 1500 : 5;
    rig.startDriver(POLLED, "interval=10s", "retries=0");
    rig.ports.advanceMillis(1100);
    assertThat(rig.asked).containsExactly("010300010001");
    if (swap) {
      rig.startDriver(POLLED, "interval=demand");
      rig.swapBridge();
    }
    assertThat(rig.ask("01 03 0009 0001")).isEqualTo("0103020109");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aLateReplyNeverGoesToAnotherMaster(boolean swap) {
    BridgeRig rig = new BridgeRig(Framing.RTU);
    rig.delayMillis = request -> rig.asked.size() == 1 ? 1500 : 5;
    assertThat(rig.ask("01 03 0008 0001")).isEqualTo("01830B");
    if (swap) {
      rig.swapBridge();
    }
    assertThat(rig.ask("01 03 0009 0001")).isEqualTo("0103020109");
    assertThat(rig.status().figures()).containsEntry("late-replies", 1L);
  }

  @Test
  void aLateConfirmationToAMasterDoesNotConfirmTheDriversWrite() {
    BridgeRig rig = new BridgeRig(Framing.RTU, WRITABLE);
    rig.startDriver("w,holding:4,uint16,w,\n", "register.function=16");
    rig.delayMillis = request -> 1500;
    rig.instead = request -> request.endsWith("0007") ? "" : null;
    assertThat(rig.ask("01 10 0004 0001 02 002A")).isEqualTo("01900B");
    assertThat(write(rig, 7)).isEqualTo(WriteResult.Outcome.UNKNOWN);
  }

  @Test
  void aLostReplyToAFastPollDoesNotShutMastersOut() {
    BridgeRig rig = new BridgeRig(Framing.RTU);
    rig.instead = request -> rig.asked.size() == 1 ? "" : null;
    rig.startDriver(POLLED, "interval=100ms");
    rig.ports.advanceMillis(10_000);
    assertThat(rig.ask("01 03 0009 0001")).isEqualTo("0103020109");
  }

  @Test
  void pollsGoOnWhileAMasterRepeatsARequestThatTheDeviceIgnores() {
    BridgeRig rig = new BridgeRig(Framing.RTU);
    rig.instead = request -> request.equals("010300090001") ? "" : null;
    rig.startDriver(POLLED, "interval=1s");
    for (int round = 0; round < 4; round++) {
      int before = rig.polled("a").size();
      for (long until = rig.ports.now() + 6_000_000_000L; rig.ports.now() < until; ) {
        assertThat(rig.ask("01 03 0009 0001")).isEqualTo("01830B");
      }
      assertThat(rig.polled("a")).hasSizeGreaterThan(before);
    }
  }

  @Test
  void pollsKeepTheirPaceWhileAFloodOverfillsTheQueue() {
    BridgeRig rig = new BridgeRig(Framing.RTU, "queue.timeout=100ms");
    rig.delayMillis = request -> 200;
    rig.startDriver(POLLED, "interval=1s");
    FakeChannel flood = rig.master();
    for (int i = 0; i < 500; i++) {
      BridgeRig.send(flood, "01 03 0009 0001");
      rig.ports.advanceMillis(20);
      assertThat(rig.status().detail()).doesNotContain("earlier request");
    }
    assertThat(rig.polled("a")).hasSizeGreaterThan(8).containsOnly("257");
    assertThat(BridgeRig.replies(flood)).containsOnly("0103020109", "01830B");
  }

  @Test
  void onChangeWritesAgainAfterAMasterHasWrittenToThatUnit() {
    BridgeRig rig = new BridgeRig(Framing.RTU, WRITABLE);
    rig.startDriver("w,holding:4,uint16,w,on-change\n");
    write(rig, 7);
    rig.ask("02 06 0004 002A");
    rig.ask("01 03 0004 0001");
    write(rig, 7);
    rig.ask("01 06 0004 002A");
    assertThat(write(rig, 7)).isEqualTo(WriteResult.Outcome.CONFIRMED);
    write(rig, 7);
    assertThat(rig.asked)
        .filteredOn(request -> request.startsWith("0106"))
        .containsExactly("010600040007", "01060004002A", "010600040007");
  }

  @Test
  void aSwapAnswersEveryRequestAndSendsEachWriteOnce() {
    BridgeRig rig = new BridgeRig(Framing.RTU, WRITABLE);
    rig.delayMillis = request -> 400;
    List<FakeChannel> masters = Stream.generate(rig::master).limit(4).toList();
    for (int i = 0; i < masters.size(); i++) {
      BridgeRig.send(masters.get(i), "01 10 000%d 0001 02 002A".formatted(i));
    }
    rig.ports.advanceMillis(100);
    rig.swapBridge();
    rig.swapBridge();
    for (int i = 0; i < masters.size(); i++) {
      assertThat(rig.awaitReply(masters.get(i))).isEqualTo("0110000%d0001".formatted(i));
    }
    assertThat(rig.asked).hasSize(4).doesNotHaveDuplicates();
  }

  @ParameterizedTest
  @CsvSource({"01 10 0004 0001 02 002A, 01900B, 1", "01 03 0004 0001, 0103020104, 2"})
  void afterTheHandoverTimeoutAReadIsSentAgainButAWriteIsNot(
      String request, String reply, int times) {
    BridgeRig rig = new BridgeRig(Framing.RTU, WRITABLE, "handover.timeout=100ms");
    rig.delayMillis = asked -> 900;
    FakeChannel master = rig.master();
    BridgeRig.send(master, request);
    rig.ports.advanceMillis(50);
    rig.swapBridge();
    assertThat(rig.awaitReply(master)).isEqualTo(reply);
    rig.ports.advanceMillis(10_000);
    assertThat(rig.asked).hasSize(times);
  }

  /** Replies are late or lost, masters come and go, and both bundles are swapped, all at random. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12})
  void nobodyGetsAnothersReplyAndNoWriteIsRepeated(int seed) {
    Random random = new Random(seed);
    Framing framing = Framing.values()[seed % 3];
    String header = "header=" + (seed % 2 == 0 && framing == Framing.TCP ? "lenient" : "strict");
    BridgeRig rig = new BridgeRig(framing, WRITABLE, header);
    rig.echoes = seed % 2 == 0 && framing != Framing.TCP;
    rig.delayMillis = request -> random.nextInt(25) == 0 ? 900 + random.nextInt(900) : 5;
    rig.instead = request -> random.nextInt(60) == 0 ? "" : null;
    String rows = POLLED + "b,holding:20,uint16,r,\n";
    rig.startDriver(rows, "interval=300ms", header);
    Map<FakeChannel, String> expected = new LinkedHashMap<>();
    int good = 0;
    for (int step = 0; step < 6000; step++) {
      if (expected.size() < 3) {
        FakeChannel master = rig.master();
        expected.put(master, sendAny(master, random, step));
      }
      rig.ports.advanceMillis(20);
      switch (random.nextInt(1500)) {
        case 0, 1 -> rig.swapBridge();
        case 2 -> rig.startDriver(rows, "interval=300ms", header);
        default -> {}
      }
      for (FakeChannel master : List.copyOf(expected.keySet())) {
        List<String> replies = BridgeRig.replies(master);
        if (!replies.isEmpty() || random.nextInt(200) == 0) {
          String own = expected.remove(master);
          assertThat(replies)
              .hasSizeLessThan(2)
              .allMatch(reply -> reply.equals(own) || reply.matches("..8.0B"));
          good += replies.contains(own) ? 1 : 0;
          master.vanish();
        }
      }
    }
    assertThat(good).isGreaterThan(100);
    assertThat(rig.polled("a")).hasSizeGreaterThan(10).containsOnly("257");
    assertThat(rig.polled("b")).hasSizeGreaterThan(10).containsOnly("276");
    assertThat(rig.asked)
        .filteredOn(request -> request.startsWith("06", 2))
        .isNotEmpty()
        .doesNotHaveDuplicates();
  }

  /** Sends a read, or a write of this value, and returns the reply that it should get. */
  private static String sendAny(FakeChannel master, Random random, int value) {
    int unit = 1 + random.nextInt(2);
    int address = 30 + random.nextInt(200);
    boolean write = random.nextInt(4) == 0;
    String request =
        (write ? "%02X06%04X%04X" : "%02X03%04X%04X").formatted(unit, address, write ? value : 1);
    BridgeRig.send(master, request);
    return write ? request : "%02X0302%02X%02X".formatted(unit, unit, address);
  }

  private static WriteResult.Outcome write(BridgeRig rig, long value) {
    long id = rig.database.write("m", Duration.ofSeconds(5), new Write("w", Value.of(value)));
    rig.ports.advanceMillis(5000);
    return rig.database.writeResult(id).orElseThrow().outcome();
  }
}
