package io.ferrule.bacnet.ptp;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.point.Access;
import io.ferrule.api.point.PointInfo;
import io.ferrule.bacnet.link.PtpSettings;
import io.ferrule.bacnet.ptp.client.point.RemoteObject;
import io.ferrule.bacnet.ptp.client.point.RemoteObjectSyntax;
import io.ferrule.bacnet.ptp.link.PtpPortSettings;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.Conversion;
import io.ferrule.mapping.DataType;
import io.ferrule.testkit.Metatypes;
import io.ferrule.testkit.TestSettings;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BacnetPtpSettingsTest {
  private final BacnetPtpComponent driver = new BacnetPtpRig().driver;

  @Test
  void theMetatypeDescribesEveryKey() {
    Metatypes.assertDescribes(driver, new TestSettings("plant"));
  }

  @Test
  void theLinksTimersDefaultToTheStandards() {
    assertThat(PtpPortSettings.read(new TestSettings("plant")).link())
        .isEqualTo(PtpSettings.standard(true, ""));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "AI1|analog-input:1",
        "ao 2|analog-output:2",
        "AV-3|analog-value:3",
        "Binary Input, 4|binary-input:4",
        "BINARY_OUTPUT:5|binary-output:5",
        "binaryValue:0|binary-value:0",
        "MI6|multi-state-input:6",
        "multistate-output:7|multi-state-output:7",
        "MSV4194302|multi-state-value:4194302"
      })
  void objectsAreWrittenInManyWays(String text, String address) {
    TestSettings settings =
        new TestSettings("plant", "port=p")
            .withTable("name,address,type\na,\"" + text + "\",uint16");
    assertThat(settings.planWith(driver).points()).map(PointInfo::address).containsExactly(address);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a,40001,float32,r|expected an analog, binary or multi-state object",
        "a,AI1 2,float32,r|expected an analog, binary or multi-state object",
        "a,AI4194303,float32,r|the last is 4194302",
        "a,AI1,float32,rw|analog-input:1 is an input",
        "a,AV1,string(4),r|expected a type such as float32",
        "a,AV1,float32,rw,17|column priority: expected a priority from 1"
      })
  void aBadRowIsNamed(String row, String cause) {
    TestSettings settings =
        new TestSettings("plant", "port=p").withTable("name,address,type,access,priority\n" + row);
    driver.plan(settings);
    assertThat(settings.problems())
        .singleElement()
        .asString()
        .startsWith("plant.csv:2: ")
        .contains(cause);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "address=5",
        "address=0:01",
        "address=5:123",
        "address=65001:01",
        "instance=4194303",
        "instance=4194302",
        "priority=0",
        "role=master",
        "max.apdu=49",
        "link.ack=5"
      })
  void aBadKeyIsNamed(String key) {
    TestSettings settings =
        new TestSettings("plant", "port=p", key).withTable("name,address,type\na,AI1,real");
    driver.plan(settings);
    assertThat(settings.problems())
        .singleElement()
        .asString()
        .startsWith("plant.cfg: " + key.split("=")[0] + ": ");
  }

  @Test
  void noMessageOrPlanShowsThePassword() {
    TestSettings tooLong = new TestSettings("plant", "port=p", "password=" + "secret".repeat(50));
    driver.plan(tooLong);
    assertThat(tooLong.problems().toString()).contains("at most 255").doesNotContain("secret");
    assertThat(driver.plan(new TestSettings("plant", "port=p", "password=secret")).toString())
        .doesNotContain("secret");
  }

  @Property(seed = "1")
  void anyTextIsAnObjectOrIsRefused(@ForAll String head, @ForAll int instance) {
    for (String text : List.of(head + instance, "AI" + head, "bv:" + instance)) {
      try {
        RemoteObject target =
            new RemoteObjectSyntax().parse(text, Conversion.of(DataType.UINT16), Access.READ);
        assertThat(text).endsWith(Integer.toString(target.object().instance()));
        assertThat(instance >= 0 || !text.startsWith("bv:")).isTrue();
      } catch (BadInput bad) {
        assertThat(bad).hasMessageMatching("(?s)expected .*|there is no instance .*");
      }
    }
  }

  @Test
  void aTableThatHasBeenThroughExcelGivesTheSamePoints() {
    String saved =
        "\uFEFFPlant;;;\r\nName;Object;Type;Scale\r\n Vorlauf °C ;AI 1;REAL;0,5\r\n;;;\r\n";
    TestSettings excel =
        new TestSettings("plant", "port=field").withTable(saved.getBytes(UTF_16LE));
    TestSettings plain =
        new TestSettings("plant", "port=field")
            .withTable("name,address,type,scale\nVorlauf °C,analog-input:1,float32,0.5");
    BacnetPtpComponent checker = new BacnetPtpRig().driver;
    assertThat(excel.planWith(checker).points())
        .hasSize(1)
        .isEqualTo(plain.planWith(checker).points());
  }
}
