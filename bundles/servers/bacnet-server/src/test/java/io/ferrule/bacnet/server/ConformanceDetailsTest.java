package io.ferrule.bacnet.server;

import static io.ferrule.bacnet.server.BacnetServerRig.DEVICE;
import static io.ferrule.bacnet.server.BacnetServerRig.DONE;
import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.bacnet.encoding.Datum;
import io.ferrule.bacnet.encoding.ObjectId;
import io.ferrule.testkit.TestSettings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConformanceDetailsTest extends BacnetServerTestBase {
  private static final int MAX_MASTER = 64;
  private static final ObjectId PORT = new ObjectId(56, 1);

  @Test
  void twoSpecificationsForOneObjectGiveTwoResults() {
    assertThat(rig.start().ask("00 05 01 0E 0C 00 00 03 E9 1E 09 55 1F 0C 00 00 03 E9 1E 09 51 1F"))
        .containsExactly(
            "30 01 0E 0C 00 00 03 E9 1E 29 55 4E 44 41 AC 00 00 4F 1F"
                + " 0C 00 00 03 E9 1E 29 51 4E 10 4F 1F");
  }

  @Test
  void aNumberFromAConfiguredRouterIsNotReplacedByOneThatWasOnlyLearned() {
    rig.start().feed(true, "01 80 13 00 09 01");
    rig.feed(true, "01 80 13 00 0A 00");
    assertThat(rig.read(PORT, 425) + " " + rig.read(PORT, 426)).isEqualTo("9 2");
    rig.feed(true, "01 80 13 00 0B 01");
    assertThat(rig.read(PORT, 425)).isEqualTo("11");
  }

  @Test
  void aWrittenMaxMasterHoldsUntilTheKeyChanges() {
    assertThat(rig.start("max.master=127").write(DEVICE, MAX_MASTER, new Datum.Unsigned(20), 0))
        .isEqualTo(DONE);
    assertThat(rig.read(PORT, MAX_MASTER)).isEqualTo("20");
    assertThat(rig.write(PORT, MAX_MASTER, new Datum.Unsigned(5), 0)).isEqualTo(DONE);
    assertThat(rig.restartGateway().read(DEVICE, MAX_MASTER)).isEqualTo("5");
    assertThat(rig.stop().start("max.master=60").read(DEVICE, MAX_MASTER)).isEqualTo("60");
    assertThat(rig.stop().start("max.master=127").read(DEVICE, MAX_MASTER)).isEqualTo("127");
  }

  @ParameterizedTest
  @CsvSource({
    "max.master=127, read.only=false, 4, error 2/37",
    "max.master=127, read.only=false, 128, error 2/37",
    "max.master=127, read.only=true, 20, error 2/40",
    "mode=single, read.only=false, 20, error 2/32"
  })
  void aRefusedMaxMasterChangesNothing(String link, String access, long value, String error) {
    String before = rig.start(link, access).read(DEVICE, MAX_MASTER);
    assertThat(rig.write(DEVICE, MAX_MASTER, new Datum.Unsigned(value), 0)).isEqualTo(error);
    assertThat(rig.read(DEVICE, MAX_MASTER)).isEqualTo(before);
  }

  @Test
  void aVirtualDeviceCanBeGivenAName() {
    rig.withUnit("ahu2")
        .start("mode=virtual", "virtual.network=99", "virtual.names=ahu2: Roof: AHU 2");
    rig.npci = "01 24 00 63 02 00 02 FF";
    assertThat(rig.name(new ObjectId(8, 9))).isEqualTo("Roof: AHU 2");
    rig.npci = "01 24 00 63 02 00 01 FF";
    assertThat(rig.name(new ObjectId(8, 8))).isEqualTo("field|ahu");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "Roof; DEVICE:NAME",
        "a:; printable",
        "a:Roof, b:Roof; cannot both be called",
        "a:Ferrule 7; cannot both be called",
        "a:One, a:Two; named twice"
      })
  void badVirtualNamesAreRefused(String names, String problem) {
    TestSettings settings = BacnetServerRig.settings("virtual.names=" + names);
    BacnetServerPlan.read(settings, "1");
    assertThat(settings.problems()).singleElement().asString().contains("virtual.names", problem);
  }
}
