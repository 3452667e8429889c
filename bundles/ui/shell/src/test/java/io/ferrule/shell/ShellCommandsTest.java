package io.ferrule.shell;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.point.Access;
import io.ferrule.api.point.PointInfo;
import io.ferrule.api.point.Quality;
import io.ferrule.api.point.Value;
import io.ferrule.api.point.ValueType;
import io.ferrule.api.point.Write;
import io.ferrule.api.point.WriteResult;
import io.ferrule.testkit.FakePoints;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.spi.ToolProvider;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ShellCommandsTest {
  private final FakePoints points =
      new FakePoints()
          .declare("ahu", point("run", ValueType.BOOL))
          .declare("ahu", point("count", ValueType.INTEGER))
          .declare("ahu", point("mode", ValueType.INTEGER, "Off", "Heat", "Cool"))
          .declare("ahu", point("temp", ValueType.REAL))
          .declare("ahu", point("label", ValueType.TEXT))
          .answerWrites(WriteResult.CONFIRMED);

  private static PointInfo point(String name, ValueType type, String... states) {
    return new PointInfo(
        name, type, Access.READ_WRITE, "R1", "", "", "", null, null, List.of(states));
  }

  private static String run(ToolProvider command, String... args) {
    StringWriter text = new StringWriter();
    PrintWriter out = new PrintWriter(text);
    int status = command.run(out, out, args);
    return (text + "exit " + status).replaceAll("[0-9.]+s ", "AGE ").replaceAll(" +", " ");
  }

  private String write(String... args) {
    return run(new WriteCommandComponent(points), args);
  }

  private List<Write> written() {
    return points.writes().stream().flatMap(write -> write.values().stream()).toList();
  }

  @ParameterizedTest
  @CsvSource({
    "run, ON, true",
    "run, 0, false",
    "count, -5, -5",
    "count, 010, 10",
    "count, 0xFF, 255",
    "count, 2.0, 2",
    "count, 18446744073709551615, 18446744073709551615",
    "mode, cool, 3",
    "temp, 21.5, 21.5",
    "temp, -1e3, -1000.0",
    "label, 007, 007"
  })
  void writesExactlyWhatWasTypedOnce(String point, String typed, String value) {
    assertThat(write("ahu/" + point, typed)).endsWith(", confirmed\nexit 0");
    assertThat(written())
        .map(write -> write.point() + "=" + write.value())
        .containsExactly("ahu/" + point + "=" + value);
  }

  @ParameterizedTest
  @CsvSource({
    "run, 2",
    "run, ''",
    "count, 1.5",
    "count, 18446744073709551616",
    "count, -9223372036854775809",
    "mode, Hot",
    "temp, '21,5'",
    "temp, NaN",
    "temp, 1e999",
    "temp, 1d",
    "temp, ''",
    "nothing, 1"
  })
  void whatIsNoValueOfThePointIsNotWritten(String point, String typed) {
    assertThat(write("ahu/" + point, typed)).contains("expected").endsWith("exit 1");
    assertThat(written()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ahu/temp",
        "ahu/temp 1 2",
        "ahu/label --priorty",
        "ahu/temp 1 --priority",
        "--priority 17 ahu/temp 1",
        "--priority 0 ahu/temp 1"
      })
  void whatIsNotUnderstoodIsNotWritten(String line) {
    assertThat(write(line.split(" "))).startsWith("usage: write").endsWith("exit 2");
    assertThat(written()).isEmpty();
  }

  @Property(seed = "1")
  void everyNumberIsReadAsItPrints(@ForAll long whole, @ForAll double real)
      throws AbstractShellCommand.ShellCommandException {
    assertThat(ValueText.parse("p", point("p", ValueType.INTEGER), Long.toString(whole)))
        .isEqualTo(Value.of(whole));
    assertThat(ValueText.parse("p", point("p", ValueType.REAL), Double.toString(real)))
        .isEqualTo(Value.of(real));
  }

  @Test
  void anUnknownOutcomeIsSaidAndNotRepeated() {
    points.answerWrites(new WriteResult(WriteResult.Outcome.UNKNOWN, "no reply"));
    assertThat(write("ahu/run", "on"))
        .isEqualTo("ahu/run: outcome unknown, so read it before you try again; no reply\nexit 1");
    assertThat(written()).hasSize(1);
  }

  @Test
  void anInterruptedWriteIsWithdrawn() {
    points.answerWrites(null);
    Thread.currentThread().interrupt();
    String output = write("ahu/run", "on");
    assertThat(Thread.interrupted()).isTrue();
    assertThat(output).isEqualTo("ahu/run: not written; the command was interrupted\nexit 1");
    assertThat(points.writes().get(0).result().toCompletableFuture()).isDone();
  }

  @Test
  void aReleaseIsAWriteOfNothing() {
    assertThat(run(new ReleaseCommandComponent(points), "ahu/temp")).endsWith("exit 0");
    assertThat(written()).containsExactly(new Write("ahu/temp", null));
  }

  @Test
  void pointsAreFilteredAndADevicesTextStaysText() {
    points
        .set("ahu/mode", Value.of(2))
        .set("ahu/label", Value.of("a\033[2J\nb"), Quality.STALE)
        .set("ahu/temp", Value.of(1.5));
    assertThat(run(new PointsCommandComponent(points), "MODE", "a*bel").lines())
        .satisfiesExactly(
            header -> assertThat(header).startsWith("POINT VALUE"),
            mode -> assertThat(mode).startsWith("ahu/mode 2 (Heat) good"),
            label -> assertThat(label).startsWith("ahu/label a?[2J?b stale"),
            exit -> assertThat(exit).isEqualTo("exit 0"));
    assertThat(run(new PointsCommandComponent(points), "--bad", "mode", "label", "temp"))
        .contains("ahu/label a?")
        .doesNotContain("mode", "temp");
    assertThat(points.refreshes()).isEmpty();
  }

  @Test
  void readFailsUnlessAllIsGood() {
    points.set("ahu/temp", Value.of(1.5)).set("ahu/run", Value.of(true), Quality.OFFLINE);
    assertThat(run(new ReadCommandComponent(points), "ahu/temp"))
        .contains("ahu/temp 1.5 good")
        .endsWith("exit 0");
    assertThat(run(new ReadCommandComponent(points), "ahu/temp", "ahu/run"))
        .contains("ahu/run true offline")
        .endsWith("not good: 1 of 2\nexit 1");
  }
}
