package io.ferrule.config.backup;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.ferrule.api.admin.Administration;
import io.ferrule.api.admin.Change;
import io.ferrule.api.admin.Change.Mode;
import io.ferrule.api.admin.Export;
import io.ferrule.api.admin.Preview;
import io.ferrule.api.admin.Preview.Collision;
import io.ferrule.api.admin.Preview.Difference;
import io.ferrule.api.admin.Preview.Over;
import io.ferrule.api.admin.Scope;
import io.ferrule.api.config.Kind.Role;
import io.ferrule.api.config.Memory;
import io.ferrule.api.point.PointInfo;
import io.ferrule.config.testing.TestHome;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ImportTest {
  private static final String MANIFEST = "format=1\nof=gateway\nmade=2026-01-02T03:04:05Z\n";

  private TestHome site;
  private TestHome other;

  @BeforeEach
  void makeTwoHomes(@TempDir Path folder) throws IOException {
    site = new TestHome(folder.resolve("site")).withPlant().runOnce();
    other = new TestHome(folder.resolve("other"));
  }

  private byte[] export(Scope scope, boolean passwords) throws IOException {
    return site.administration().export(scope, passwords).bytes();
  }

  private static Preview take(TestHome into, byte[] zip, Mode mode, Map<String, String> keys) {
    return into.administration().apply(List.of(new Change.Import(zip, mode, keys)), "", "test");
  }

  private static byte[] zip(String... namesAndTexts) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (int i = 0; i < namesAndTexts.length; i += 2) {
        ZipEntry entry = new ZipEntry(namesAndTexts[i]);
        entry.setTime(1_700_000_000_000L);
        zip.putNextEntry(entry);
        zip.write(namesAndTexts[i + 1].getBytes(UTF_8));
      }
    }
    return bytes.toByteArray();
  }

  private static String unzipped(byte[] zip) throws IOException {
    StringBuilder all = new StringBuilder();
    try (ZipInputStream in = new ZipInputStream(new ByteArrayInputStream(zip))) {
      for (ZipEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
        all.append(entry.getName()).append('\n').append(new String(in.readAllBytes(), UTF_8));
      }
    }
    return all.toString();
  }

  @Test
  void aWholeGatewayArrivesInAnEmptyHomeByteForByte() throws IOException {
    Files.write(
        site.home.tables().resolve("meter.csv"),
        "power\r\n=cmd|' /C calc'!A0\r\n<b>\u00b0C</b>".getBytes(StandardCharsets.ISO_8859_1));
    assertThat(take(other, export(Scope.GATEWAY, true), Mode.ADD, Map.of()).problems()).isEmpty();
    assertThat(other.files()).hasSize(6).isEqualTo(site.files());
    assertThat(take(other, export(Scope.GATEWAY, true), Mode.ADD, Map.of()).differences())
        .isEmpty();
  }

  @Test
  void formatOneIsReadAlsoWhenPackedAgainInAFolder() throws IOException {
    byte[] zip =
        zip(
            "site/",
            "",
            "site/etc/io.ferrule.port-a.cfg",
            "device = /dev/a",
            "__MACOSX/._site",
            "x",
            "site/ferrule-export.properties",
            MANIFEST + "later.key=1");
    assertThat(take(other, zip, Mode.ADD, Map.of()).acceptable()).isTrue();
    assertThat(other.files()).isEqualTo(Map.of("io.ferrule.port-a.cfg", "device = /dev/a"));
  }

  @Test
  void aPasswordIsLeftOutAndIsKeptWhereItIsKnown() throws IOException {
    byte[] zip = export(Scope.GATEWAY, false);
    assertThat(unzipped(zip)).contains("format=1", "table = meter.csv").doesNotContain("hunter2");
    assertThat(other.brief(take(other, zip, Mode.ADD, Map.of()).problems()))
        .containsExactly(
            "io.ferrule.meter-m1.cfg: warning: password: the export was made without passwords; set it");

    assertThat(take(site, zip, Mode.REPLACE_ALL, Map.of()).differences()).isEmpty();
    site.cfg("meter-m1", "port = field", "unit = 9", "password = newer");
    assertThat(take(site, zip, Mode.OVERWRITE, Map.of()).problems()).isEmpty();
    assertThat(site.cfgFile("meter-m1"))
        .content()
        .contains("password = newer")
        .doesNotContain("unit");
  }

  @Test
  void aFieldPortComesWithItsBridgeWhichFollowsItsNewName() throws IOException {
    site.cfg("port-tools", "device = /dev/t").cfg("slave-bridge", "port = tools", "line = field");
    take(other, export(Scope.of(Role.PORT, "field"), true), Mode.ADD, Map.of("name", "roof"));
    assertThat(other.files())
        .containsEntry("io.ferrule.slave-bridge.cfg", "port = tools\nline = roof\n")
        .containsEntry("io.ferrule.port-tools.cfg", "device = /dev/t\n")
        .doesNotContainKey("io.ferrule.port-scada.cfg");
  }

  @Test
  void aPortComesWithItsUsersAndCanBeRenamed() throws IOException {
    take(
        other,
        export(Scope.of(Role.PORT, "field"), true),
        Mode.ADD,
        Map.of("name", "roof", "device", "COM3"));
    assertThat(other.files())
        .isEqualTo(
            Map.of(
                "io.ferrule.port-roof.cfg", "# To the roof\ndevice = COM3\n",
                "io.ferrule.meter-m1.cfg", "port = roof\ntable = meter.csv\npassword = hunter2\n",
                "tables/meter.csv", "power\nenergy\n"));
  }

  @Test
  void aDeviceCanBeCopiedOnceItHasItsOwnNameAndAddress() throws IOException {
    byte[] zip = export(Scope.of(Role.DEVICE, "m1"), true);
    assertThat(take(site, zip, Mode.ADD, Map.of("unit", "2")).collisions())
        .map(Collision::over)
        .containsExactly(Over.NAME);
    assertThat(take(site, zip, Mode.ADD, Map.of("name", "m2")).collisions())
        .map(Collision::over)
        .containsExactly(Over.ADDRESS);
    assertThat(take(site, zip, Mode.REPLACE_ALL, Map.of()).acceptable()).isFalse();
    assertThat(take(site, zip, Mode.ADD, Map.of("name", "../m2", "unit", "2")).acceptable())
        .isFalse();
    assertThat(take(site, zip, Mode.ADD, Map.of("name", "m2", "unit", "2")).differences())
        .map(Difference::subject)
        .containsExactly("device m2");
  }

  @Test
  void everyCollisionIsReportedAndNothingIsApplied() throws IOException {
    other
        .cfg("port-field", "device = /dev/z")
        .cfg("port-x", "device = /dev/b")
        .cfg("meter-x", "port = field")
        .table("scada.csv", "other");
    Map<String, String> before = other.files();
    assertThat(take(other, export(Scope.GATEWAY, true), Mode.ADD, Map.of()).collisions())
        .map(Collision::over, Collision::subject)
        .containsExactlyInAnyOrder(
            tuple(Over.NAME, "table scada.csv"),
            tuple(Over.NAME, "port field"),
            tuple(Over.PORT, "port scada"),
            tuple(Over.ADDRESS, "device m1"));
    assertThat(other.files()).isEqualTo(before);

    assertThat(take(other, export(Scope.GATEWAY, true), Mode.REPLACE_ALL, Map.of()).acceptable())
        .isTrue();
    assertThat(other.files()).isEqualTo(site.files());
  }

  @Test
  void whatIsExportedIsWhatRunsEvenIfTheFilesHaveErrors() throws IOException {
    site.table("meter.csv", "power", "volts")
        .cfg("meter-m1", "port = field", "table = meter.csv", "unit = x", "password hunter2")
        .cfg("meter-m2", "port = field", "unit = 2", "table = meter.csv")
        .cfg("meter-never", "unit = y");
    Export export = site.administration().export(Scope.GATEWAY, false);
    assertThat(export.remarks()).anyMatch(remark -> remark.startsWith("device never is refused"));
    assertThat(unzipped(export.bytes()))
        .contains("refused/etc/io.ferrule.meter-never.cfg")
        .doesNotContain("hunter2");

    assertThat(take(other, export.bytes(), Mode.ADD, Map.of()).acceptable()).isTrue();
    assertThat(other.administration().overview().instances())
        .filteredOn(each -> each.pid().equals(TestHome.METER))
        .map(each -> each.name() + each.points().stream().map(PointInfo::name).toList())
        .containsExactly("m1[power, energy]", "m2[power, volts]");
  }

  @Test
  void whatAServerRemembersTravelsAsATableButIsNoPartOfTheHistory() throws IOException {
    site.slaves.memory = Optional.of(new Memory("numbers", "power is 7"));
    take(other, export(Scope.GATEWAY, true), Mode.ADD, Map.of());
    assertThat(other.files())
        .containsEntry("tables/numbers-s1.csv", "power is 7")
        .containsEntry(
            "io.ferrule.slave-s1.cfg",
            "port = scada\ntable = scada.csv\nnumbers = numbers-s1.csv\n");

    site.administration().recordHistory();
    assertThat(site.administration().preview(List.of(new Change.Restore(1))).differences())
        .isEmpty();
  }

  @Test
  void aNameThatIsNotThereIsNotExported() {
    assertThatThrownBy(() -> export(Scope.of(Role.PORT, "feild"), false))
        .hasMessage("no port is called \"feild\"; did you mean \"field\"?");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "../x",
        "/etc/x-y.cfg",
        "etc/../io.ferrule.port-a.cfg",
        "etc/tables/../../x.csv",
        "etc\\tables\\..\\x.csv",
        "etc/io.ferrule.port-a/../../b.cfg",
        "etc/org.example.web.cfg",
        "etc/org.example.web-a.cfg",
        "etc/tables/a.cfg",
        "bundles/x.jar",
        "etc/console.password"
      })
  void anEntryThatIsNoFileOfAKindRefusesTheWholeImport(String name) throws IOException {
    byte[] zip =
        zip(
            ExportManifest.FILE,
            MANIFEST,
            "etc/io.ferrule.port-good.cfg",
            "device = /dev/a",
            name,
            "device = /dev/b");
    assertThat(take(other, zip, Mode.OVERWRITE, Map.of()).acceptable()).isFalse();
    assertThat(other.home.etc().getParent()).doesNotExist();
  }

  @Test
  void aForeignFileANewerExportOrAZipBombIsRefusedWithItsCause() throws IOException {
    assertThatThrownBy(() -> ExportZip.readUpload("name,address,type".getBytes(UTF_8)))
        .hasMessageContaining("not a Ferrule export");
    assertThatThrownBy(() -> ExportZip.readUpload(zip("a.txt", "a")))
        .hasMessageContaining("it has no ferrule-export.properties");
    assertThatThrownBy(() -> ExportZip.readUpload(zip(ExportManifest.FILE, "format=2")))
        .hasMessageContaining("has format \"2\", and this release reads format 1");
    assertThatThrownBy(() -> ExportZip.readUpload(new byte[Administration.MAX_IMPORT + 1]))
        .hasMessageContaining("larger than the limit");
    assertThatThrownBy(
            () ->
                ExportZip.readUpload(
                    zip("etc/tables/a.csv", "a".repeat(Administration.MAX_TABLE + 1))))
        .hasMessageContaining("unpacks to more");
  }

  private static byte[] sample() throws IOException {
    return zip(
        ExportManifest.FILE,
        MANIFEST,
        "etc/io.ferrule.port-a.cfg",
        "device = /dev/a",
        "etc/tables/a.csv",
        "power");
  }

  @Test
  void anExportThatIsCutAnywhereIsRefused() throws IOException {
    byte[] whole = sample();
    for (int length = 0; length < whole.length; length++) {
      byte[] cut = Arrays.copyOf(whole, length);
      assertThatThrownBy(() -> ExportZip.read(cut)).isInstanceOf(IOException.class);
    }
  }

  @Property(seed = "5", tries = 3000)
  void aDamagedExportIsRefusedOrReadAsItWas(
      @ForAll @IntRange(max = 9999) int place, @ForAll @IntRange(max = 7) int bit)
      throws IOException {
    byte[] damaged = sample();
    damaged[place % damaged.length] ^= (byte) (1 << bit);
    ExportZip read;
    try {
      read = ExportZip.read(damaged);
    } catch (IOException e) {
      assertThat(e).hasMessageContaining("export");
      return;
    }
    assertThat(read.files()).isEqualTo(ExportZip.read(sample()).files());
  }
}
