package io.ferrule.bacnet.server;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.config.Status;
import io.ferrule.api.point.Access;
import io.ferrule.api.point.Quality;
import io.ferrule.api.point.Value;
import io.ferrule.api.point.ValueType;
import io.ferrule.bacnet.encoding.ObjectId;
import io.ferrule.bacnet.server.lifecycle.ServerContext;
import io.ferrule.internal.file.SafeFile;
import io.ferrule.testkit.TestSettings;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class InstanceNumberingTest extends BacnetServerTestBase {
  private static final int REVISION = 155;

  private Path file() {
    return rig.folder.resolve("bms.objects");
  }

  private void add(String device, String point) {
    rig.points.declare(device, BacnetServerRig.point(point, ValueType.REAL, Access.READ));
  }

  @Test
  void anInstanceStaysWhateverIsAddedRemovedOrRestarted() {
    rig.start().points.delete("ahu");
    add("ahu", "first");
    add("aaa", "p");
    rig.devicesChanged();
    assertThat(rig.name(BacnetServerRig.TEMP)).isEqualTo("error 1/31");
    rig.withUnit("ahu").restartGateway();
    assertThat(rig.name(BacnetServerRig.TEMP)).isEqualTo("field|ahu|temp");
    assertThat(rig.name(new ObjectId(0, 1007))).isEqualTo("field|ahu|first");
    assertThat(rig.name(new ObjectId(0, 2001))).isEqualTo("field|aaa|p");
    assertThat(rig.name(new ObjectId(29, 2000))).isEqualTo("field|aaa");
  }

  private static String exported(TestSettings settings, BacnetServerRig rig) throws IOException {
    BacnetServerComponent servers =
        new BacnetServerComponent(
            new ServerContext(rig.points, rig.bus, rig.folder, ""), rig.clock, "1");
    return servers.memory(settings.planWith(servers)).orElseThrow().text();
  }

  private static TestSettings importing(String numbers) {
    return BacnetServerRig.settings().withTable("numbers", numbers);
  }

  @Test
  void importedNumbersWinOverThoseThatASpareGatewayHadGiven() throws IOException {
    String numbers = exported(BacnetServerRig.settings(), rig.start().stop());
    Files.delete(file());
    add("aaa", "p");
    assertThat(rig.start().name(BacnetServerRig.TEMP)).isEqualTo("field|aaa|p");

    rig.stop().start(importing(numbers));
    assertThat(rig.name(BacnetServerRig.TEMP)).isEqualTo("field|ahu|temp");
    assertThat(rig.name(new ObjectId(0, 2001))).isEqualTo("field|aaa|p");
    assertThat(rig.stop().start().name(BacnetServerRig.TEMP))
        .as("without the key")
        .isEqualTo("field|ahu|temp");
  }

  @Test
  void anOldExportTakesNoLaterNumberBack() throws IOException {
    String numbers = exported(BacnetServerRig.settings(), rig.start());
    add("zzz", "p");
    rig.devicesChanged();
    rig.stop();
    add("aaa", "p");
    assertThat(rig.start(importing(numbers)).name(new ObjectId(0, 2001))).isEqualTo("field|zzz|p");
    assertThat(rig.restartGateway().name(new ObjectId(0, 3001))).isEqualTo("field|aaa|p");
  }

  @Test
  void numbersThatWereImportedAndHaveNotRunAreExportedAgain() throws IOException {
    String numbers = exported(BacnetServerRig.settings(), rig.start().stop());
    Files.delete(file());
    assertThat(exported(importing(numbers), rig)).isEqualTo(numbers).contains("ahu/temp");
    assertThat(file()).doesNotExist();
  }

  @Test
  void importedNumbersThatAreCutShortAreRefused() {
    TestSettings settings = importing("ferrule-bacnet-objects,1\nblock,1,ahu\n");
    BacnetServerPlan.read(settings, "1");
    assertThat(settings.problems()).singleElement().asString().contains("its end is missing");
  }

  @Test
  void aPointKeepsItsInstanceWhenItsTypeChanges() {
    assertThat(rig.start().stop().start("writable=value").name(new ObjectId(2, 1002)))
        .isEqualTo("field|ahu|setpoint");
  }

  @Test
  void aLargeDeviceGetsFurtherBlocks() {
    for (int index = 1; index <= 1000; index++) {
      add("aaa", "p" + index);
    }
    assertThat(rig.start().name(new ObjectId(0, 1995))).isEqualTo("field|aaa|p995");
    assertThat(rig.name(new ObjectId(0, 2001))).isEqualTo("field|ahu|temp");
    assertThat(rig.name(new ObjectId(0, 3001))).isEqualTo("field|aaa|p996");
  }

  @Test
  void theRevisionFollowsChangesAndNothingElse() throws IOException {
    assertThat(rig.start().read(BacnetServerRig.DEVICE, REVISION)).isEqualTo("1");
    Object saved = Files.getAttribute(file(), "fileKey");
    rig.devicesChanged();
    assertThat(rig.restartGateway().read(BacnetServerRig.DEVICE, REVISION)).isEqualTo("1");
    assertThat(Files.getAttribute(file(), "fileKey")).as("not saved again").isEqualTo(saved);
    add("ahu", "more");
    rig.devicesChanged();
    assertThat(rig.read(BacnetServerRig.DEVICE, REVISION)).isEqualTo("2");
    assertThat(rig.stop().start("delimiter=/").read(BacnetServerRig.DEVICE, REVISION))
        .isEqualTo("3");
  }

  @Test
  void devicesThatAreDeclaredOneByOneAtAStartChangeNothing() {
    rig.withUnit("ahu2").start().stop().points.delete("ahu2");
    rig.begin(BacnetServerRig.settings());
    rig.clock.advanceMillis(2000);
    assertThat(rig.server.status().state()).isEqualTo(Status.State.WAITING);
    rig.withUnit("ahu2").devicesChanged();
    rig.apdus();
    assertThat(rig.read(BacnetServerRig.DEVICE, REVISION)).isEqualTo("1");
  }

  @Test
  void aTablesAddressWinsAndTheCollisionIsReported() {
    add("ahu", "other");
    rig.start()
        .stop()
        .start(
            BacnetServerRig.settings("unlisted=serve")
                .withTable("point,address,type\nahu/other,AI1001,float32"));
    assertThat(rig.name(BacnetServerRig.TEMP)).isEqualTo("field|ahu|other");
    assertThat(rig.name(new ObjectId(0, 1008))).isEqualTo("field|ahu|temp");
    assertThat(rig.server.status().detail())
        .startsWith("analog-input:1001 was given to ahu/temp; the table now gives it to ahu/other");
    assertThat(rig.stop().start().name(BacnetServerRig.TEMP))
        .as("also without the table")
        .isEqualTo("field|ahu|other");
  }

  @ParameterizedTest
  @ValueSource(strings = {"single", "virtual"})
  void aConstantIsAGoodObjectOfTheGatewaysOwnDevice(String mode) {
    rig.start(
        BacnetServerRig.settings("mode=" + mode)
            .withTable(
                "point,address,type,value,label\n,AV1,float32,2.5,Version\n,BI1,bool,on,\n"));
    assertThat(rig.state(new ObjectId(2, 1))).isEqualTo("2.5 0000 0");
    assertThat(rig.read(new ObjectId(2, 1), 77)).isEqualTo("Version");
    assertThat(rig.read(new ObjectId(3, 1), 77)).isEqualTo("binary-input:1");
  }

  @Test
  void aTableServesItsRowsAndTheStatusOfTheirDevices() {
    rig.withUnit("ahu2")
        .start(
            BacnetServerRig.settings()
                .withTable(
                    """
            point,address,type,offset,texts,unit,fallback
            ahu/temp,analog-value:1,float32,,,degF,-99
            ahu/mode,MSI,uint16,-1,a|b|c|d,,
            ahu/fan,BI5,bool,,stopped|running,,
            ahu/gone,AI9,float32,,,,
            """));
    assertThat(rig.read(BacnetServerRig.DEVICE, 76))
        .isEqualTo(
            "device:7,type-56:1,type-29:1000,analog-value:1,multi-state-input:1001,binary-input:5,analog-input:9,"
                + "binary-input:1996,binary-input:1997,analog-input:1998,analog-input:1999");
    assertThat(rig.read(new ObjectId(13, 1001), 85)).isEqualTo("3");
    assertThat(rig.read(new ObjectId(3, 5), 4)).isEqualTo("running");
    assertThat(rig.read(new ObjectId(2, 1), 117)).isEqualTo("64");
    assertThat(rig.state(new ObjectId(0, 9))).isEqualTo("0.0 0100 12");
    rig.set("ahu/temp", Value.of(21.5), Quality.OFFLINE);
    assertThat(rig.state(new ObjectId(2, 1))).isEqualTo("-99.0 0100 12");
  }

  @Test
  void namesAreUniqueWhateverTheDelimiter() {
    add("a", "b.c");
    add("a.b", "c");
    assertThat(rig.start("delimiter=.").name(new ObjectId(0, 1001))).isEqualTo("field.a.b.c");
    assertThat(rig.name(new ObjectId(0, 2001))).isEqualTo("field.a.b.c.2001");
  }

  @Test
  void readsTheFirstVersionOfItsFile() throws IOException {
    Files.writeString(
        file(),
        """
        ferrule-bacnet-objects,1
        served,ahu
        revision,7,41,0
        block,1,old
        block,2,ahu
        object,,0,2040,ahu/temp
        end
        """);
    assertThat(rig.start().name(new ObjectId(0, 2040))).isEqualTo("field|ahu|temp");
    assertThat(rig.read(BacnetServerRig.DEVICE, REVISION)).isEqualTo("42");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "ferrule-bacnet-objects,2;end | damaged or from a newer Ferrule",
        "ferrule-bacnet-objects,1;block,1,ahu | its end is missing",
        "ferrule-bacnet-objects,1;object,,0,x,ahu/temp;end | line 2 is damaged",
        "'' | its end is missing"
      })
  void aFileThatCannotBeReadIsLeftAloneAndNothingIsServed(String lines, String cause)
      throws IOException {
    Files.writeString(file(), lines.replace(';', '\n'));
    assertThat(rig.start().ask("10 08")).isEmpty();
    assertThat(rig.server.status().state()).isEqualTo(Status.State.DOWN);
    assertThat(rig.server.status().detail()).contains(file().toString(), cause);
    assertThat(file()).hasContent(lines.replace(';', '\n'));
    Files.delete(file());
    rig.clock.advanceMillis(11_000);
    assertThat(rig.server.status().state()).isEqualTo(Status.State.OK);
  }

  @Test
  void aNumberIsServedOnlyOnceItIsSaved() throws IOException {
    rig.start();
    String before = Files.readString(file());
    Path obstacle =
        Files.createDirectories(
            file().resolveSibling(".bms.objects" + SafeFile.PART).resolve("in the way"));
    add("ahu", "more");
    rig.restartGateway();
    assertThat(rig.name(BacnetServerRig.TEMP)).isEqualTo("field|ahu|temp");
    assertThat(rig.name(new ObjectId(0, 1007))).isEqualTo("error 1/31");
    assertThat(rig.server.status().detail()).startsWith("cannot save");
    assertThat(file()).hasContent(before);
    Files.delete(obstacle);
    rig.clock.advanceMillis(10_000);
    assertThat(rig.name(new ObjectId(0, 1007))).isEqualTo("field|ahu|more");
    assertThat(rig.server.status().state()).isEqualTo(Status.State.OK);
  }

  @Test
  void noInstanceEverChangesItsPointInRandomHistories() {
    Random random = new Random(7);
    Map<String, String> owners = new HashMap<>();
    rig.start();
    for (int step = 0; step < 40; step++) {
      String device = "d" + random.nextInt(3);
      rig.points.delete(device);
      random.ints(random.nextInt(5), 0, 8).forEach(point -> add(device, "p" + point));
      if (random.nextInt(4) == 0) {
        rig.restartGateway();
      }
      rig.devicesChanged();
      Stream.of(rig.read(BacnetServerRig.DEVICE, 76).split(","))
          .filter(id -> id.startsWith("analog-input:"))
          .forEach(
              id -> {
                String name = rig.name(new ObjectId(0, Integer.parseInt(id.substring(13))));
                assertThat(owners.computeIfAbsent(id, absent -> name)).isEqualTo(name);
                assertThat(owners.computeIfAbsent(name, absent -> id)).isEqualTo(id);
              });
    }
    assertThat(owners).hasSizeGreaterThan(40);
  }

  @Test
  void theEdeSheetListsEveryObjectAndNoFormula() throws IOException {
    rig.start(
        BacnetServerRig.settings()
            .withTable(
                """
        point,address,type,access,label,description
        ahu/setpoint,AO1,float32,rw,=1+1,a;b
        ahu/mode,MSI2,uint16,r,,
        """));
    assertThat(download(0).lines().skip(5))
        .startsWith(
            "VERSION_OF_LAYOUT;2.3",
            "#mandatory" + ";mandatory".repeat(4) + ";optional".repeat(11),
            "# keyname;device obj.-instance;object-name;object-type;object-instance;description;present-value-default;"
                + "min-present-value;max-present-value;settable;supports COV;hi-limit;low-limit;state-text-reference;unit-code;vendor-specific-address",
            "7_8_7;7;Ferrule 7;8;7;;;;;;;;;;;",
            "7_56_1;7;Network port;56;1;;;;;;;;;;;",
            "7_29_1000;7;field|ahu;29;1000;;;;;;;;;;;",
            "7_1_1;7;'=1+1;1;1;\"a;b\";;10;30;Y;Y;;;;62;ahu/setpoint",
            "7_13_2;7;field|ahu|mode;13;2;;;;;N;Y;;;1;;ahu/mode")
        .hasSize(12);
    assertThat(download(1)).endsWith("\r\n1;off;heat;cool\r\n");
  }

  private String download(int index) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    rig.server.downloads().get(index).body().writeTo(out);
    return out.toString(StandardCharsets.UTF_8);
  }
}
