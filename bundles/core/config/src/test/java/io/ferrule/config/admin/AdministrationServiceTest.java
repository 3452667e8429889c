package io.ferrule.config.admin;

import static io.ferrule.config.testing.TestHome.METER;
import static io.ferrule.config.testing.TestHome.PORT;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ferrule.api.admin.Administration;
import io.ferrule.api.admin.Change;
import io.ferrule.api.admin.InstanceInfo;
import io.ferrule.api.admin.InstanceInfo.Standing;
import io.ferrule.api.admin.Preview;
import io.ferrule.api.admin.Preview.Action;
import io.ferrule.api.admin.Preview.Difference;
import io.ferrule.api.admin.Revision;
import io.ferrule.api.config.PortUse;
import io.ferrule.api.point.PointInfo;
import io.ferrule.config.backup.ConfigHistory;
import io.ferrule.config.backup.ExportZip;
import io.ferrule.config.testing.TestHome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AdministrationServiceTest {
  @TempDir Path folder;
  private TestHome site;
  private AdministrationService administration;

  @BeforeEach
  void writeThePlant() throws IOException {
    site = new TestHome(folder.resolve("home")).withPlant().runOnce();
    administration = site.administration();
  }

  private Preview accepted(Change... changes) {
    Preview result = administration.apply(List.of(changes), "", "test");
    assertThat(result.acceptable()).as("%s", result).isTrue();
    return result;
  }

  private Preview refused(Change... changes) throws IOException {
    Map<String, String> before = site.files();
    Preview result = administration.apply(List.of(changes), "", "test");
    assertThat(result.acceptable()).isFalse();
    assertThat(site.files()).isEqualTo(before);
    return result;
  }

  private static Change table(String name, String text) {
    return new Change.SaveTable(name, text.getBytes(UTF_8));
  }

  private static Change baud(String baud) {
    return new Change.Edit(PORT, "field", Map.of("baud", baud));
  }

  @Test
  void theOverviewHasRefusedKeysBesideThePointsThatRunAndNoPassword() throws IOException {
    site.cfg("meter-m1", "Port = field", "unit = x", "table = meter.csv", "pasword = hunter2");
    InstanceInfo meter = administration.overview().instances().get(2);
    assertThat(meter.standing()).isEqualTo(Standing.LAST_GOOD);
    assertThat(meter.keys()).isEqualTo(Map.of("port", "field", "unit", "x", "table", "meter.csv"));
    assertThat(meter.secrets()).containsExactly("pasword");
    assertThat(meter.points()).map(PointInfo::name).containsExactly("power", "energy");
    assertThat(meter.portUse().map(PortUse::address)).contains("unit 1");
    assertThat(administration.overview().toString()).doesNotContain("hunter2");
  }

  @Test
  void aPreviewSaysWhatChangesAndWhoLosesAPointAndChangesNothing() throws IOException {
    Map<String, String> before = site.files();
    Preview preview =
        administration.preview(
            List.of(
                table("meter.csv", "energy\nvolts"),
                new Change.Edit(METER, "m1", Map.of("password", "sesame"))));
    assertThat(preview.differences())
        .containsExactly(
            new Difference(
                Action.CHANGE,
                "device m1",
                List.of(
                    "~ password: (hidden)",
                    "~ point energy: R1 r -> R0 r",
                    "+ point volts: R1 r",
                    "- point power: R0 r")),
            new Difference(Action.CHANGE, "table meter.csv", List.of()));
    assertThat(site.brief(preview.problems()))
        .containsExactly("tables/scada.csv:1: warning: point: m1 has no point \"power\"");
    assertThat(site.files()).isEqualTo(before);
  }

  @Test
  void anEditKeepsTheKeysThatItDoesNotName() {
    accepted(new Change.Edit(METER, "m1", Map.of("unit", "7", "table", "")));
    assertThat(site.cfgFile("meter-m1"))
        .hasContent("port = field\n# table = meter.csv\npassword = hunter2\nunit = 7");
  }

  @Test
  void aValueCannotSmuggleInAnotherKey() {
    accepted(new Change.Edit(PORT, "field", Map.of("device", "/dev/c\nbaud = 300")));
    assertThat(administration.overview().instances().get(0).keys())
        .isEqualTo(Map.of("device", "/dev/c\nbaud = 300"));
  }

  @Test
  void oneBadRowRefusesEveryStepOfTheChange() throws IOException {
    assertThat(site.brief(refused(baud("300"), table("meter.csv", "power\nbad")).problems()))
        .containsExactly("tables/meter.csv:2: address: no good");
  }

  @Test
  void aBadFileAndABadTableCanBeFixedOneAtATime() throws IOException {
    site.cfg("meter-m1", "port = field", "unit = x", "table = meter.csv").table("meter.csv", "bad");
    assertThat(site.brief(accepted(table("meter.csv", "power")).problems()))
        .containsExactly(
            "io.ferrule.meter-m1.cfg:2: warning: still refused: unit: expected a number, found x");
    assertThat(accepted(new Change.Edit(METER, "m1", Map.of("unit", "2"))).problems()).isEmpty();
  }

  @Test
  void aTableCanBeDeletedOnlyWhileNothingUsesIt() throws IOException {
    assertThat(site.brief(refused(new Change.DeleteTable("meter.csv")).problems()))
        .contains("tables/meter.csv: it is used by device m1; change or delete that first");
    accepted(new Change.Delete(METER, "m1"), new Change.DeleteTable("meter.csv"));
    assertThat(site.files()).doesNotContainKeys("tables/meter.csv", "io.ferrule.meter-m1.cfg");
  }

  @Test
  void aTableThatNothingUsesIsSavedWithAWarning() throws IOException {
    assertThat(accepted(table("kuehler 2.csv", "bad")).problems())
        .singleElement()
        .asString()
        .contains("warning: not checked");
    assertThat(administration.table("kuehler 2.csv")).asString().isEqualTo("bad");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "..",
        "../x.csv",
        "..\\x.csv",
        "/x.csv",
        "C:x.csv",
        ".hidden",
        "a\0.csv",
        "x.cfg",
        "NUL.csv",
        "x.csv."
      })
  void aTablesNameCannotLeaveItsFolder(String name) throws IOException {
    site.write("x.csv", "secret");
    refused(table(name, "power"));
    refused(new Change.DeleteTable(name));
    assertThatThrownBy(() -> administration.table(name))
        .hasMessageStartingWith("expected the name of a table");
  }

  @Test
  void onlyKindsThatRunAndNamesThatFitCanBeSaved() throws IOException {
    site.write("org.example.web-a.cfg", "port = 80");
    refused(new Change.Add(METER, "../../x", Map.of()));
    refused(new Change.Add(METER, "", Map.of()));
    refused(new Change.Add("../" + METER, "x", Map.of()));
    refused(new Change.Add(METER, "x", Map.of("a b", "c")));
    refused(new Change.Add(METER, "m1", Map.of("port", "field")));
    refused(new Change.Edit("org.example.web", "a", Map.of("port", "81")));
    refused(new Change.Delete("org.example.web", "a"));
    assertThat(folder.toFile().list()).containsExactly("home");
  }

  @Test
  void aTableHasALimit() throws IOException {
    assertThat(
            refused(new Change.SaveTable("big.csv", new byte[Administration.MAX_TABLE + 1]))
                .problems())
        .singleElement()
        .asString()
        .contains("limit of 8192 KiB");
  }

  @Test
  void aPreviewLapsesWhenSomethingElseChanges() throws IOException {
    String basis = administration.preview(List.of(baud("300"))).basis();
    site.table("meter.csv", "power");
    assertThat(administration.apply(List.of(baud("300")), basis, "test").problems())
        .singleElement()
        .asString()
        .contains("changed since the preview");
    assertThat(
            administration
                .apply(List.of(baud("300")), administration.preview(List.of()).basis(), "test")
                .acceptable())
        .isTrue();
  }

  @Test
  void aRestoreBringsBackFilesTablesAndPasswordsAndCanItselfBeUndone() throws IOException {
    Map<String, String> first = site.files();
    accepted(
        new Change.Delete(METER, "m1"),
        table("meter.csv", "other"),
        new Change.Add(PORT, "new", Map.of("device", "/dev/n")));
    accepted(new Change.Restore(1));
    assertThat(site.files()).isEqualTo(first);
    assertThat(administration.history())
        .map(each -> each.number() + " " + each.origin() + ": " + each.summary())
        .startsWith(
            "3 test: added meter-m1, meter.csv; removed port-new",
            "2 test: added port-new; removed meter-m1, meter.csv");
    accepted(new Change.Restore(2));
    assertThat(site.cfgFile("port-new")).exists();
    assertThat(refused(new Change.Restore(9)).problems())
        .singleElement()
        .asString()
        .contains("no revision 9");
  }

  @Test
  void aBadEditIsNoRevisionButIsKeptWhenAChangeReplacesIt() throws IOException {
    administration.recordHistory();
    site.cfg("port-field", "# To the roof", "device = /dev/a", "baud = an hour of typing");
    administration.recordHistory();
    assertThat(administration.history()).hasSize(1);
    accepted(new Change.Restore(1));
    ExportZip kept = new ConfigHistory(site.home.data().resolve("history")).read(2);
    assertThat(kept.refused().get("etc/io.ferrule.port-field.cfg").bytes())
        .asString()
        .contains("an hour of typing");
  }

  @Test
  void theHistoryIsBoundedAndPrivate() throws IOException {
    for (int i = 1; i <= ConfigHistory.MOST_KEPT + 2; i++) {
      site.cfg("port-field", "baud = " + i);
      administration.recordHistory();
    }
    assertThat(administration.history())
        .hasSize(30)
        .map(Revision::number)
        .startsWith(32L)
        .endsWith(3L);
    assertThat(Files.getPosixFilePermissions(site.home.data().resolve("history/3.zip")))
        .isEqualTo(PosixFilePermissions.fromString("rw-------"));
  }
}
