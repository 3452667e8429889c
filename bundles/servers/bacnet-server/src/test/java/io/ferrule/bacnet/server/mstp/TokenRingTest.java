package io.ferrule.bacnet.server.mstp;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.testkit.ScriptedMaster;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The node, address 3, in a ring with two scripted masters, behind an adapter that is 16 ms slow.
 */
class TokenRingTest {
  private static final String READ = "01 04 00 03 01 0C 0C 00 00 00 01 19 55";
  private static final String LONG_REPLY = "01 00 30 01 0C" + " 55 FF".repeat(200);

  private final MstpNodeRig bench = new MstpNodeRig("mac=3", "max.master=7");
  private final ScriptedMaster first = new ScriptedMaster(0, 7, 35);
  private final ScriptedMaster last = new ScriptedMaster(6, 7, 35);
  private final List<ScriptedMaster> masters = new ArrayList<>(List.of(first, last));
  private final Deque<Byte> wire = new ArrayDeque<>();
  private final ByteArrayOutputStream adapter = new ByteArrayOutputStream();
  private byte[] frame = new byte[0];
  private boolean ours;
  private int tokensToLose;
  private int collisions;
  private int tokensRepeated;
  private long millis;
  private long madeAtStart;

  @BeforeEach
  void formTheRing() {
    bench.line.onSend(sent -> transmit(sent, true));
    bench.server = request -> bench.link.reply(request, MstpNodeRig.npdu(LONG_REPLY));
    run(3000);
    madeAtStart = bench.link.status().figures().get("tokens-made");
    assertTheTokenGoesRound();
  }

  @Test
  void requestsAreAnsweredWithNoCollision() {
    IntStream.range(0, 20).forEach(count -> first.request(3, READ));
    run(15_000);
    assertThat(first.received()).hasSize(20).containsOnly("3: " + LONG_REPLY);
    assertThat(collisions).isZero();
    assertThat(bench.link.status().figures())
        .containsEntry("tokens-made", madeAtStart)
        .containsEntry("malformed", 0L)
        .doesNotContainKey("tokens-repeated");
  }

  @Test
  void aPostponedReplyComesWithTheToken() {
    bench.server =
        request ->
            bench.ports.after(
                Duration.ofSeconds(1),
                () -> bench.link.reply(request, MstpNodeRig.npdu(LONG_REPLY)));
    last.request(3, READ);
    run(3000);
    assertThat(last.received()).containsExactly("3: postponed", "3: " + LONG_REPLY);
    assertThat(collisions).isZero();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 6})
  void tokensThatAreLostOnTheWireAreMadeUpFor(int count) {
    tokensToLose = count;
    run(15_000);
    assertTheTokenGoesRound();
  }

  @Test
  void whenTheLowestMasterDiesWithTheTokenThisNodeMakesANewOne() {
    int had = first.tokens();
    while (first.tokens() == had) {
      run(1);
    }
    masters.remove(first);
    transmit(ScriptedMaster.frame(6, 6, 0, "01 00 10 08"), false);
    run(3000);
    assertThat(bench.link.status().figures()).containsEntry("tokens-made", madeAtStart + 1);
    assertTheTokenGoesRound();
    assertThat(collisions).isZero();
  }

  @Test
  void aNewMasterInItsGapIsInvited() {
    ScriptedMaster newcomer = new ScriptedMaster(5, 7, 35);
    newcomer.hear(ScriptedMaster.frame(0, 0, 6, ""), millis);
    masters.add(newcomer);
    run(8000);
    assertTheTokenGoesRound();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 10, 100, 400})
  void swapsFailNoRequestAndTheNodeStaysInTheRing(int away) {
    bench.server = request -> bench.link.reply(request, MstpNodeRig.npdu("01 00 20 01 0F"));
    for (int id = 0; id < 200; id++) {
      masters.get(id % 2).request(3, "01 04 00 03 %02X 0C 0C 00 00 00 01 19 55".formatted(id));
    }
    for (int swap = 0; swap < 30; swap++) {
      run(50 + 7 * swap);
      bench.close(() -> run(1));
      run(away);
      bench.open();
    }
    run(15_000);
    for (ScriptedMaster master : masters) {
      assertThat(master.received()).filteredOn("3: 01 00 20 01 0F"::equals).hasSize(100);
    }
    assertThat(bench.arrivals).hasSize(200);
    assertThat(tokensRepeated).isZero();
    assertThat(collisions).isZero();
  }

  @ParameterizedTest
  @ValueSource(ints = {440, 470, 520, 700, 5000})
  void afterASlowSwapItIsBackInTheRing(int away) {
    bench.close(() -> run(1));
    run(away);
    bench.open();
    run(8000);
    assertTheTokenGoesRound();
    assertThat(collisions).isZero();
  }

  private void assertTheTokenGoesRound() {
    List<Integer> before = masters.stream().map(ScriptedMaster::tokens).toList();
    long ourTokens = bench.link.status().figures().get("tokens");
    run(2000);
    long rounds = bench.link.status().figures().get("tokens") - ourTokens;
    assertThat(rounds).isGreaterThan(10);
    for (int i = 0; i < masters.size(); i++) {
      assertThat((long) masters.get(i).tokens() - before.get(i)).isBetween(rounds - 1, rounds + 1);
    }
    assertThat(bench.status()).isEqualTo("OK");
  }

  /** Each millisecond one byte crosses the wire; every 16 the adapter hands over what it has. */
  private void run(int duration) {
    for (long end = millis + duration; millis < end; millis++) {
      if (!wire.isEmpty()) {
        byte next = wire.remove();
        if (!ours) {
          adapter.write(next);
        }
        masters.forEach(master -> master.hear(wire.isEmpty() ? frame : new byte[0], millis));
      }
      masters.forEach(master -> master.act(millis).ifPresent(sent -> transmit(sent, false)));
      if (millis % 16 == 0 && adapter.size() > 0) {
        bench.line.feed(adapter.toByteArray());
        adapter.reset();
      }
      bench.ports.advance(Duration.ofNanos(bench.line.characterTime()));
    }
  }

  private void transmit(byte[] sent, boolean fromNode) {
    boolean collides = !wire.isEmpty();
    boolean lost = sent[2] == 0 && tokensToLose > 0;
    tokensRepeated += sent[2] == 0 && Arrays.equals(sent, frame) ? 1 : 0;
    collisions += collides ? 1 : 0;
    tokensToLose -= lost ? 1 : 0;
    frame = collides || lost ? new byte[0] : sent;
    ours = fromNode;
    for (int i = 0; i < sent.length && !lost; i++) {
      wire.add(collides ? 0 : sent[i]);
    }
  }
}
