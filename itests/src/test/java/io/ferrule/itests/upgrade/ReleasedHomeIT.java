package io.ferrule.itests.upgrade;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.ferrule.itests.Gateway;
import io.ferrule.itests.Mbpoll;
import io.ferrule.itests.Program;
import io.ferrule.itests.bacnetserver.JsClient;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Opens what each release left behind. {@code itests/releases/record-home} describes the site. */
class ReleasedHomeIT {
  // These are in the stored files, so they cannot be chosen here.
  private static final int BOX_PORT = 31_005;
  private static final int MODBUS_PORT = 31_502;
  private static final int BACNET_PORT = 31_808;

  @RegisterExtension final Gateway gateway = new Gateway().environment(Map.of("TZ", "UTC"));
  @TempDir Path folder;

  static List<Path> releases() throws IOException {
    return list(Gateway.ROOT.resolve("itests/releases"), "\\d+\\.\\d+\\.\\d+");
  }

  @ParameterizedTest
  @MethodSource("releases")
  void aHomeRunsOnWithItsHistoryLastGoodCopiesAndUpdates(Path release) throws IOException {
    String archive = release.resolve("home.tar.gz").toString();
    Program.run("tar", "-xzf", archive, "--no-same-owner", "-C", gateway.home().toString())
        .succeeded();
    Map<Path, String> files = configuration();
    Path updates = gateway.home().resolve("data/updates");
    assertThat(list(updates, ".*\\.jar")).hasSize(2);
    // So the unit and the scale that are served can come only from the last good copies.
    assertThat(gateway.read("etc/io.ferrule.modbus.slave-scada.cfg")).contains("unit = 700");
    assertThat(gateway.read("etc/tables/meter.csv")).contains("limit,nowhere");

    try (gateway;
        FakeTextBox box = new FakeTextBox(BOX_PORT)) {
      gateway.start();

      assertTheSiteRuns(release, box);
      assertThat(configuration()).isEqualTo(files);
      assertThat(gateway.command("history").succeeded().output())
          .isEqualTo(Files.readString(release.resolve("history.txt")));
      // The update of the site's own driver stays. That of a shipped one must not hide a newer jar.
      assertThat(list(updates, "io\\.ferrule\\.example\\.textbox@.*")).hasSize(1);
      for (Path kept : list(updates, "io\\.ferrule\\.ppi\\.slave@.*")) {
        assertThat(kept).hasSameBinaryContentAs(Gateway.bundle("ppi-slave"));
      }

      // Revision 1 has a point that was removed later. It gets its old instance back.
      gateway.command("restore", "1").succeeded();
      await()
          .atMost(Program.PATIENCE)
          .untilAsserted(
              () ->
                  assertThat(bacnet().run("read 2400 0:4002 OBJECT_NAME"))
                      .containsExactly("meter|meter|current"));
    }
  }

  @ParameterizedTest
  @MethodSource("releases")
  void anExportMakesTheSameSiteInAnEmptyHome(Path release) throws IOException {
    Path bundles = Files.createDirectories(gateway.home().resolve("bundles"));
    Files.copy(release.resolve("textbox.jar"), bundles.resolve("textbox.jar"));

    try (gateway;
        FakeTextBox box = new FakeTextBox(BOX_PORT)) {
      gateway.command("import", release.resolve("export.zip").toString()).succeeded();
      gateway.start();

      assertTheSiteRuns(release, box);
      assertThat(gateway.read("etc/io.ferrule.bacnet.server-bms.cfg"))
          .contains("password = example");
      assertThat(gateway.read("etc/io.ferrule.modbus.master-meter.cfg"))
          .contains("# In the basement");
    }
  }

  private void assertTheSiteRuns(Path release, FakeTextBox box) throws IOException {
    Mbpoll scada = Mbpoll.tcp(MODBUS_PORT).unit(7);
    await()
        .atMost(Program.PATIENCE)
        .untilAsserted(
            () -> {
              assertThat(scada.floats(0, 1)).as("the meter's limit").containsExactly(100f);
              assertThat(scada.holding(20, 1)).as("the PLC's word").containsExactly(2000);
              assertThat(scada.floats(10, 1)).as("the text box").containsExactly(21.5f);
            });
    scada.writeFloat(10, 20);
    assertThat(box.writes()).containsExactly("W3=200");

    // A line of the survey goes on with the object's value.
    List<String> objects = bacnet().run("survey 1");
    assertThat(Files.readAllLines(release.resolve("objects.txt")))
        .isNotEmpty()
        .allMatch(
            object -> objects.stream().anyMatch(line -> (line + " ").startsWith(object + " ")),
            "is served under the same instance and name");
  }

  private JsClient bacnet() {
    return new JsClient(BACNET_PORT, folder.resolve("capture"));
  }

  private Map<Path, String> configuration() throws IOException {
    Map<Path, String> files = new TreeMap<>();
    try (Stream<Path> all = Files.walk(gateway.home().resolve("etc"))) {
      for (Path file : all.filter(Files::isRegularFile).toList()) {
        files.put(file, Files.readString(file));
      }
    }
    return files;
  }

  private static List<Path> list(Path folder, String pattern) throws IOException {
    try (Stream<Path> all = Files.list(folder)) {
      return all.filter(path -> path.getFileName().toString().matches(pattern)).sorted().toList();
    }
  }
}
