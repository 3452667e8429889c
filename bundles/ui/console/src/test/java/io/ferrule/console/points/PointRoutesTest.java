package io.ferrule.console.points;

import static io.ferrule.console.http.FakeGatewayServices.fields;
import static io.ferrule.console.http.FakeGatewayServices.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import io.ferrule.api.config.Kind.Role;
import io.ferrule.api.config.ServedPoint;
import io.ferrule.api.point.Access;
import io.ferrule.api.point.PointInfo;
import io.ferrule.api.point.Quality;
import io.ferrule.api.point.Value;
import io.ferrule.api.point.ValueType;
import io.ferrule.console.http.FakeGatewayServices;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class PointRoutesTest {
  private final FakeGatewayServices gateway = new FakeGatewayServices();
  private long now;
  private final PointRoutes list = new PointRoutes(gateway, () -> now);

  @BeforeEach
  void declare() {
    point("flow10", "holding:100", Value.of(9.5), Quality.GOOD);
    point("Flow9", "holding:20", Value.of(10.0), Quality.STALE);
    point("energy", "holding:3", Value.ofUnsigned(-1), Quality.GOOD);
    gateway.add(
        Role.SERVER, "scada", new ServedPoint("m/Flow9", "input:777", "int16", Access.READ, "", 1));
  }

  private void point(String name, String address, Value value, Quality quality) {
    gateway.points.declare("m", PointInfo.readOnly(name, ValueType.REAL, address, "", ""));
    gateway.points.set("m/" + name, value, quality);
  }

  private List<JsonObject> rows(String query) throws Exception {
    return json(list.page(fields(query))).getAsJsonArray("points").asList().stream()
        .map(JsonElement::getAsJsonObject)
        .toList();
  }

  private List<String> names(String query) throws Exception {
    return rows(query).stream().map(row -> row.get("name").getAsString().substring(2)).toList();
  }

  private String trendAfter(long millis) throws Exception {
    now += TimeUnit.MILLISECONDS.toNanos(millis);
    return rows("{q: flow10}").get(0).get("trend").toString();
  }

  @Test
  void pointsCanBeAskedForByTheirExactNames() throws Exception {
    assertThat(names("{names: 'm/energy\\nm/flow1\\nm/Flow9'}")).containsExactly("Flow9", "energy");
  }

  @Test
  void numbersInNamesAndAddressesSortAsNumbers() throws Exception {
    assertThat(names("{sort: name}")).containsExactly("energy", "Flow9", "flow10");
    assertThat(names("{sort: address, descending: true}"))
        .containsExactly("flow10", "Flow9", "energy");
    assertThat(names("{sort: value, offset: 1, limit: 1}")).containsExactly("Flow9");
  }

  @Test
  void theFilterNeedsEveryWordAndKnowsWhereAPointIsServed() throws Exception {
    assertThat(names("{q: 'FLOW holding:1'}")).containsExactly("flow10");
    assertThat(names("{q: 'input:777'}")).containsExactly("Flow9");
    assertThat(names("{quality: not-good}")).containsExactly("Flow9");
    assertThat(names("{writable: true}")).isEmpty();
    assertThatThrownBy(() -> names("{quality: bad}")).hasMessageContaining("good, waiting, stale");
  }

  @Test
  void aValueOf64BitsKeepsEveryDigit() throws Exception {
    assertThat(rows("{q: energy}").get(0).get("value").toString())
        .isEqualTo("\"18446744073709551615\"");
  }

  @Test
  void aTrendHasAGapWhereThePointWasNotGoodAndStartsAgainAfterAnAbsence() throws Exception {
    assertThat(trendAfter(0)).isEqualTo("[9.5]");
    assertThat(trendAfter(100)).isEqualTo("[9.5]");
    gateway.points.set("m/flow10", Value.of(9.5), Quality.OFFLINE);
    assertThat(trendAfter(1000)).isEqualTo("[9.5,null]");
    gateway.points.set("m/flow10", Value.of(4.0));
    assertThat(trendAfter(1000)).isEqualTo("[9.5,null,4.0]");
    assertThat(trendAfter(60_000)).isEqualTo("[4.0]");
  }

  @Test
  void aRegisterPairIsReadInAllFourOrders() {
    assertThat(ByteOrderPreview.of("E9 79 42 F6"))
        .extracting(ByteOrderPreview.DecodedValue::order, ByteOrderPreview.DecodedValue::unsigned)
        .map(Object::toString)
        .containsExactly(
            "(\"ABCD\", \"" + 0xE97942F6L + "\")",
            "(\"CDAB\", \"" + 0x42F6E979L + "\")",
            "(\"BADC\", \"" + 0x79E9F642L + "\")",
            "(\"DCBA\", \"" + 0xF64279E9L + "\")");
    assertThat(ByteOrderPreview.of("E97942F6").get(1).real()).isEqualTo("123.456");
    assertThat(ByteOrderPreview.of("0000 0000 0000 3FF0").get(1).real()).isEqualTo("1.0");
    assertThat(ByteOrderPreview.of("12 34")).isEmpty();
  }
}
