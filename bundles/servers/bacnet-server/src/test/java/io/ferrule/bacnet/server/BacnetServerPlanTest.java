package io.ferrule.bacnet.server;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.bacnet.server.lifecycle.ServerContext;
import io.ferrule.testkit.FakePoints;
import io.ferrule.testkit.FakePorts;
import io.ferrule.testkit.Metatypes;
import io.ferrule.testkit.TestBus;
import io.ferrule.testkit.TestSettings;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BacnetServerPlanTest {
  private final BacnetServerComponent kind =
      new BacnetServerComponent(
          new ServerContext(new FakePoints(), new TestBus(), Path.of("unused"), "run"),
          new FakePorts(),
          "1");

  private List<String> problems(TestSettings settings) {
    kind.plan(settings);
    return settings.problems();
  }

  @Test
  void theMetatypeDescribesEveryKey() {
    Metatypes.assertDescribes(kind, BacnetServerRig.settings());
  }

  @Test
  void needsAnInstanceAndALink() {
    assertThat(problems(new TestSettings("bms")))
        .hasSize(2)
        .anyMatch(text -> text.contains("instance: missing"))
        .anyMatch(text -> text.contains("bind: missing"));
  }

  @Test
  void claimsItsAddress() {
    assertThat(BacnetServerRig.settings().planWith(kind).resource())
        .contains("UDP 127.0.0.1:47808");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "instance=4194303 | from 0 to 4194302",
        "bind=plant.example:47808 | expected an IPv4 address",
        "bind=127.0.0.256 | expected an IPv4 address",
        "bind=127.0.0.1:70000 | expected an IPv4 address",
        "bind=224.0.0.1 | own addresses",
        "bbmd=127.0.0.1 | another station",
        "bbmd.lifetime=20h | at most 65535s",
        "port=rs485 | either bind or port",
        "delimiter=x | punctuation",
        "virtual.instances=a:7 | cannot both be 7",
        "virtual.instances=a:1, b:1 | cannot both be 1",
        "virtual.instances=a | DEVICE:INSTANCE",
        "password=123456789012345678901 | at most 20",
        "cov.increment=1,000 | such as 0.5"
      })
  void saysWhatIsWrongWithAKey(String key, String cause) {
    assertThat(problems(BacnetServerRig.settings(key)))
        .singleElement()
        .asString()
        .contains(key.substring(0, key.indexOf('=')) + ": ", cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "d/b,AI1,float32,,; analog-input:1 is taken by d/a in line 2",
        "d/a,AV,float32,,; both addresses need an instance",
        "d/b,40001,float32,,; expected an object such as",
        "d/b,AI4194303,float32,,; from 0 to 4194302",
        "d/b,BI1,float32,,; cannot hold a float32",
        "d/b,AI2,float32,rw,; cannot be written",
        "d/b,AO2,float32,r,; will refuse commands",
        "d/b,BI2,bool,r,a|b|c; two texts for a binary object"
      })
  void saysWhatIsWrongWithARow(String row, String cause) {
    assertThat(
            problems(
                BacnetServerRig.settings()
                    .withTable("point,address,type,access,texts\nd/a,AI1,float32,,\n" + row)))
        .singleElement()
        .asString()
        .startsWith("bms.csv:3: ")
        .contains(cause);
  }

  @Test
  void virtualDevicesMayHaveTheSameAddresses() {
    assertThat(
            problems(
                BacnetServerRig.settings("mode=virtual")
                    .withTable("point,address,type\nd/a,AI1,float32\ne/a,AI1,float32")))
        .isEmpty();
  }

  @Test
  void aTableThatHasBeenThroughASpreadsheetGivesTheSameObjects() {
    String table =
        "\uFEFFPlant room\r\nPoint;Object;Data type;Count;Increment\r\nd/a; Analog Input 7 ;REAL;2;0,5\r\nd/m;msv_3;word;;5E-01\r\n";
    assertThat(
            BacnetServerRig.settings()
                .withTable(table.getBytes(StandardCharsets.UTF_16LE))
                .planWith(kind)
                .served())
        .extracting(row -> row.point() + " " + row.address())
        .containsExactly(
            "d/a[0] analog-input:7", "d/a[1] analog-input:8", "d/m multi-state-value:3");
  }

  @Property(seed = "7")
  void anyAddressIsTakenOrRefusedWithItsLine(
      @ForAll @StringLength(max = 12) @Chars({'A', 'I', 'v', 'm', ':', '-', ' ', '1', '9'})
          String address) {
    TestSettings settings =
        BacnetServerRig.settings().withTable("point,address,type\nd/a," + address + ",float32");
    int served = kind.plan(settings).served().size();
    assertThat(settings.problems())
        .hasSize(1 - served)
        .allMatch(text -> text.startsWith("bms.csv:2: "));
  }
}
