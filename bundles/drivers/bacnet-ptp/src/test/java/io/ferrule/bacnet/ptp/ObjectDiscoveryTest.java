package io.ferrule.bacnet.ptp;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.config.Discovered;
import io.ferrule.api.config.Discovery;
import io.ferrule.api.point.PointInfo;
import io.ferrule.testkit.Hex;
import io.ferrule.testkit.TestSettings;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ObjectDiscoveryTest {
  private static final String LIST = "02 00 00 4D/4C";

  private final BacnetPtpRig rig = new BacnetPtpRig();
  private final ScriptedBacnetDevice device = rig.device;

  @Test
  void objectsBecomeATableThatIsValidWhateverTheirNames() {
    List<String> ids =
        List.of(
            named(0, 1, "Supply, \"north\""),
            named(0, 2, "Supply, \"north\""),
            named(4, 1, "online"),
            named(19, 7, "#1\nfan"),
            device.put(5, 1, "91 00"),
            ScriptedBacnetDevice.id(17, 1));
    device.values.put(ids.get(0) + "/75", "91 3E");
    device.values.put(ids.get(0) + "/1C", text("Roof"));
    device.values.put(ids.get(3) + "/6E", text("0=Off") + text("") + text("a|b"));
    list(ids);
    Discovered found = discover(5);
    assertThat(found.rows())
        .map(row -> String.join(";", row))
        .containsExactly(
            "Supply, \"north\";analog-input:1;float32;r;°C;;Roof",
            "Supply, \"north\" (analog-input:2);analog-input:2;float32;r;;;",
            "online (binary-output:1);binary-output:1;bool;r;;;",
            "multi-state-value:7 #1 fan;multi-state-value:7;uint16;r;;1=0=Off|2=state 2|3=a/b;",
            "binary-value:1;binary-value:1;bool;r;;;");
    assertThat(found.notes())
        .singleElement()
        .asString()
        .contains("not analog, binary or multi-state: 1");
    assertThat(found.failure()).isEmpty();

    String csv =
        Stream.concat(Stream.of(found.columns()), found.rows().stream())
            .map(
                row ->
                    row.stream()
                        .map(cell -> '"' + cell.replace("\"", "\"\"") + '"')
                        .collect(Collectors.joining(",")))
            .collect(Collectors.joining("\n"));
    TestSettings settings = new TestSettings("plant", "port=field").withTable(csv);
    assertThat(settings.planWith(rig.driver).points())
        .hasSize(5)
        .element(3)
        .extracting(PointInfo::states)
        .isEqualTo(List.of("0=Off", "state 2", "a/b"));
    assertThat(settings.problems()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"works", "60 ID 09", ""})
  void aListThatFitsNoReplyIsReadByIndexWhilePollingGoesOn(String multiple) {
    if (!multiple.equals("works")) {
      device.instead.put("0E", multiple);
    }
    list(
        IntStream.rangeClosed(1, 300)
            .mapToObj(number -> named(2, number, "value " + number + " x".repeat(number % 70)))
            .toList());
    rig.start("a,AI1,float32,r");
    Discovery.Search search = rig.driver.discover("plant");
    assertThat(rig.driver.discover("plant")).isSameAs(search);
    rig.pass(10);
    device.put(0, 1, "44 3F 80 00 00");
    assertThat(rig.pass(10).shown("a")).isEqualTo("1.0");
    assertThat(search.progress()).matches("(listing|reading) object \\d+ of 30[01]");
    rig.pass(300);
    assertThat(result(search).rows())
        .hasSize(300)
        .allMatch(row -> row.get(0).startsWith("value " + row.get(1).substring(13)));
  }

  @Test
  void aDeviceWithNoObjectListSaysWhy() {
    assertThat(discover(5).failure())
        .startsWith("its object list cannot be read: the device says: unknown object");
  }

  @Test
  void aSilentDeviceEndsTheSearch() {
    device.instead.put("0C", "");
    assertThat(discover(30).failure()).contains("does not reply");
  }

  @Test
  void aLinkThatStaysDownEndsTheSearch() {
    rig.far.dead = true;
    assertThat(discover(21).failure()).contains("does not answer the call");
  }

  @Test
  void aSearchEndsWithWhatItHasWhenCancelledOrWhenItsDeviceGoes() {
    list(IntStream.rangeClosed(1, 90).mapToObj(number -> named(2, number, "v" + number)).toList());
    rig.configure("plant", "");
    Discovery.Search cancelled = rig.driver.discover("plant");
    rig.pass(3);
    cancelled.cancel();
    assertThat(result(cancelled).rows()).hasSizeBetween(1, 89);
    device.delay = Duration.ofSeconds(3);
    Discovery.Search orphan = rig.driver.discover("plant");
    rig.delete("plant");
    assertThat(result(orphan).failure()).contains("stopped");
    assertThat(result(rig.driver.discover("plant")).failure()).contains("no BACnet PTP device");
  }

  private Discovered discover(int seconds) {
    Discovery.Search search = rig.configure("plant", "").driver.discover("plant");
    rig.pass(seconds);
    return result(search);
  }

  private static Discovered result(Discovery.Search search) {
    assertThat(search.result().toCompletableFuture()).as(search.progress()).isDone();
    return search.result().toCompletableFuture().join();
  }

  private void list(List<String> objects) {
    List<String> all =
        Stream.concat(Stream.of("02 00 00 4D"), objects.stream())
            .map(id -> "C4 " + id + " ")
            .toList();
    device.values.put(LIST, String.join("", all));
    device.values.put(LIST + "/0", "22 %04X".formatted(all.size()));
    IntStream.range(0, all.size())
        .forEach(index -> device.values.put(LIST + "/" + (index + 1), all.get(index)));
  }

  private String named(int type, int instance, String name) {
    String id = device.put(type, instance, "91 00");
    device.values.put(id + "/4D", text(name));
    return id;
  }

  private static String text(String text) {
    return "75 %02X 00 %s "
        .formatted(text.length() + 1, Hex.of(text.getBytes(StandardCharsets.US_ASCII)));
  }
}
