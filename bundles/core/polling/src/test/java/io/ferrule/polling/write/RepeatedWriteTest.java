package io.ferrule.polling.write;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.event.Declaration;
import io.ferrule.api.event.Samples;
import io.ferrule.api.point.Access;
import io.ferrule.api.point.PointInfo;
import io.ferrule.api.point.Value;
import io.ferrule.api.point.ValueType;
import io.ferrule.api.point.Write;
import io.ferrule.api.point.WriteResult.Outcome;
import io.ferrule.mapping.WriteLimit;
import io.ferrule.polling.FieldPoint;
import io.ferrule.polling.PollingFixture;
import io.ferrule.polling.Verify;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** When a write may be spared or sent again, and when not. */
class RepeatedWriteTest {
  private static final WriteLimit ON_CHANGE = new WriteLimit(true, Duration.ZERO);

  private final PollingFixture bench = new PollingFixture();

  @Test
  void theSameValueWithinTheLeastTimeIsRefusedAndNotConfirmed() {
    bench.start(
        "one",
        List.of(
            point(
                "a", "a", Access.WRITE, new WriteLimit(false, Duration.ofSeconds(10)), Verify.NO)));
    bench.write("a", 1);
    bench.after(100);
    long again = bench.write("a", 1);
    assertThat(bench.after(100)).isEmpty();
    assertThat(bench.outcome(again)).isEqualTo(Outcome.BUSY);
  }

  @Test
  void onChangeSendsAValueAgainAfterAWriteToAnotherRowAtItsAddress() {
    bench.start("one", List.of(onChange("a", "x"), onChange("b", "x"), onChange("c", "y")));
    List.of("a", "c", "a", "b", "a", "c")
        .forEach(name -> bench.write(name, name.equals("b") ? 2 : 1));
    assertThat(bench.after(900)).containsExactly("one!a=1", "one!c=1", "one!b=2", "one!a=1");
  }

  @Test
  void onChangeSendsAValueThatFollowsAnotherInTheSameRequest() {
    bench.start("one", List.of(onChange("a", "a"))).write("a", 1);
    bench.database.write(
        "one", PollingFixture.SECOND, new Write("a", Value.of(2)), new Write("a", Value.of(1)));
    assertThat(bench.after(900)).containsExactly("one!a=1", "one!a=2", "one!a=1");
  }

  @Test
  void verifyDoesNotUndoAWriteToAnotherRowAtItsAddress() {
    bench.start("one", List.of(verified(), onChange("b", "a"))).write("a", 7);
    bench.after(500);
    bench.write("b", 8);
    bench.answer = request -> request.contains("!") ? "ok;" : "8;";
    assertThat(bench.after(5000)).contains("one!b=8").doesNotContain("one!a=7");
  }

  @Test
  void theReadBackWaitsForSettleAndAPollBeforeItIsIgnored() {
    bench.start("one", List.of(verified()), "interval=100ms", "settle=250ms").after(50);
    bench.write("a", 8);
    assertThat(bench.after(240)).startsWith("one!a=8", "one?a");
    assertThat(
            bench.database.bus().sent(Samples.class).stream()
                .flatMap(reply -> reply.samples().stream()))
        .hasSize(1);
    bench.answer = request -> "8;";
    assertThat(bench.after(5000)).containsOnly("one?a");
    assertThat(bench.database.sample("one", "a").orElseThrow().value()).isEqualTo(Value.of(8));
  }

  @Test
  void aRefreshWaitsForSettleWhileOthersGoOn() {
    bench.start("one", "ab", "interval=demand", "settle=200ms").write("a", 1);
    bench.after(50);
    bench.database.refresh("one", PollingFixture.SECOND, "a");
    bench.database.refresh("one", PollingFixture.SECOND, "b");
    assertThat(bench.after(150)).containsExactly("one?b");
    assertThat(bench.after(100)).containsExactly("one?a");
  }

  @Test
  void aPortThatLeadsElsewhereGetsNoVerifiedWriteAndSparesNothing() {
    writeThenReopenAt("tcp://10.0.0.2:502");
    assertThat(bench.after(30_000)).containsOnly("one?a");
    assertThat(bench.database.bus().sent(Declaration.class)).hasSize(2);
    bench.write("b", 1);
    assertThat(bench.after(100)).contains("one!b=1");
  }

  @Test
  void aPortThatIsOnlyOpenedAgainKeepsBoth() {
    writeThenReopenAt("tcp://10.0.0.1:502");
    assertThat(bench.after(2000)).contains("one!a=7");
    bench.write("b", 1);
    assertThat(bench.after(100)).doesNotContain("one!b=1");
  }

  @Test
  void theRestOfARequestDoesNotGoToAnotherDevice() {
    bench.ports.leadTo("line", "tcp://10.0.0.1:502");
    bench.start("one", "ab", "interval=demand");
    long write =
        bench.database.write(
            "one", PollingFixture.SECOND, new Write("a", Value.of(1)), new Write("b", Value.of(1)));
    bench.after(10);
    bench.ports.leadTo("line", "tcp://10.0.0.2:502");
    assertThat(bench.after(500)).isEmpty();
    assertThat(bench.outcome(write)).isEqualTo(Outcome.REJECTED);
  }

  private void writeThenReopenAt(String endpoint) {
    bench.ports.leadTo("line", "tcp://10.0.0.1:502");
    bench.start("one", List.of(verified(), onChange("b", "b"))).write("a", 7);
    bench.write("b", 1);
    bench.after(500);
    bench.ports.leadTo("line", endpoint);
    bench.line.vanish();
    bench.answer = request -> request.contains("!") ? "ok;" : "0;";
    bench.plugIn();
  }

  private static FieldPoint<String> verified() {
    return point("a", "a", Access.READ_WRITE, WriteLimit.NONE, Verify.YES);
  }

  private static FieldPoint<String> onChange(String name, String address) {
    return point(name, address, Access.WRITE, ON_CHANGE, Verify.NO);
  }

  private static FieldPoint<String> point(
      String name, String address, Access access, WriteLimit limit, Verify verify) {
    PointInfo info =
        new PointInfo(name, ValueType.INTEGER, access, address, "", "", "", null, null, List.of());
    return new FieldPoint<>(info, address, Optional.empty(), limit, verify);
  }
}
