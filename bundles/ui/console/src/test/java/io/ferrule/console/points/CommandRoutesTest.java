package io.ferrule.console.points;

import static io.ferrule.console.http.FakeGatewayServices.fields;
import static io.ferrule.console.http.FakeGatewayServices.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ferrule.api.point.PointInfo;
import io.ferrule.api.point.Value;
import io.ferrule.api.point.ValueType;
import io.ferrule.api.point.Write;
import io.ferrule.api.point.WriteResult;
import io.ferrule.console.http.FakeGatewayServices;
import io.ferrule.console.http.HttpReply;
import io.ferrule.console.http.HttpStatusException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommandRoutesTest {
  private final FakeGatewayServices gateway = new FakeGatewayServices();
  private final CommandRoutes commands = new CommandRoutes(gateway);

  @BeforeEach
  void declare() {
    gateway.points.declare("m", PointInfo.readOnly("set", ValueType.REAL, "", "", ""));
    gateway.points.answerWrites(WriteResult.CONFIRMED);
  }

  @Test
  void aWriteGoesOnceWithItsOrigin() throws Exception {
    HttpReply reply = commands.write(fields("{point: 'm/set', value: ' 21.5'}"), "console a@b");
    assertThat(text(reply)).isEqualTo("{\"outcome\":\"confirmed\",\"reason\":\"\"}");
    assertThat(gateway.points.writes())
        .singleElement()
        .satisfies(it -> assertThat(it.origin()).isEqualTo("console a@b"))
        .satisfies(
            it -> assertThat(it.values()).containsExactly(new Write("m/set", Value.of(21.5))));
  }

  @Test
  void aRequestThatComesAgainWithItsIdIsAnsweredButNotWrittenAgain() throws Exception {
    for (String id : new String[] {"a", "a", "b", "a"}) {
      HttpReply reply = commands.write(fields("{point: 'm/set', value: 1, id: " + id + "}"), "");
      assertThat(text(reply)).contains("confirmed");
    }
    assertThat(gateway.points.writes()).hasSize(2);
  }

  @Test
  void anUnknownOutcomeIsNeitherSuccessNorAnInvitationToRetry() throws Exception {
    gateway.points.answerWrites(new WriteResult(WriteResult.Outcome.UNKNOWN, "no reply"));
    assertThat(commands.write(fields("{point: 'm/set', value: 1}"), "").status()).isEqualTo(409);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{point: 'm/set'}",
        "{point: 'm/set', value: null}",
        "{point: 'm/set', value: ''}",
        "{point: 'm/set', value: '1,500'}",
        "{point: 'm/set', value: 'NaN'}",
        "{point: 'm/set', value: true}",
        "{point: 'm/set', value: 1, prio: 8}",
        "{point: 'm/set', value: 1, priority: 17}",
        "{point: 'm/other', value: 1}"
      })
  void anAmbiguousRequestWritesAndReleasesNothing(String body) {
    assertThatThrownBy(() -> commands.write(fields(body), ""))
        .isInstanceOf(HttpStatusException.class);
    assertThat(gateway.points.writes()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "9007199254740993, 9007199254740993",
    "18446744073709551615, 18446744073709551615",
    "-9223372036854775808, -9223372036854775808",
    "1e3, 1000"
  })
  void aWholeNumberKeepsEveryDigit(String typed, String meant) throws HttpStatusException {
    assertThat(CommandRoutes.parse(ValueType.INTEGER, typed)).hasToString(meant);
  }

  @ParameterizedTest
  @ValueSource(strings = {"18446744073709551616", "-9223372036854775809", "1.00000000000000000001"})
  void aWholeNumberIsNeverWrappedOrRounded(String typed) {
    assertThatThrownBy(() -> CommandRoutes.parse(ValueType.INTEGER, typed))
        .hasMessageStartingWith("not written");
  }
}
