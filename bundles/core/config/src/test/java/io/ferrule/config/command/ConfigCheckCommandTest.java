package io.ferrule.config.command;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.config.files.EtcFiles;
import io.ferrule.config.testing.TestHome;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConfigCheckCommandTest {
  private TestHome site;

  @BeforeEach
  void writeThePlant(@TempDir Path folder) throws IOException {
    site = new TestHome(folder).withPlant();
  }

  private List<String> check() {
    return site.run(new ConfigCheckCommand(site.home, () -> site.kinds));
  }

  @Test
  void aGoodHomePassesAndNothingIsRunOrWritten() {
    assertThat(check())
        .containsExactly(
            "m1: 2 reads, 600 ms on the wire",
            "  R0: 1 point, every 1 s, 300 ms on the wire",
            "  R1: 1 point, every 1 s, 300 ms on the wire",
            "Checked 2 ports, 1 device and 1 server: 0 errors, 0 warnings.",
            "exit 0");
    assertThat(site.ports.runs).isEmpty();
    assertThat(site.home.data()).doesNotExist();
  }

  @Test
  void eachSlipIsNamedWithItsPlaceAndAHint() throws IOException {
    site.runOnce()
        .cfg("port-scada", "device = /dev/b", "buad = 1200")
        .cfg("meter-m2", "port = feild")
        .cfg("meter-m3", "port = field", "table = Meter.csv")
        .cfg("meter-m4", "port = field", "table = ../../data/lock")
        .cfg("metre-m5", "port = field")
        .cfg("meter", "port = field")
        .write("io.ferrule.meter-m6.cfg.txt", "port = field")
        .write("io.ferrule.meter-m1.cfg.bak", "put aside")
        .table("scada.csv", "m1/power", "m1/enrgy", "m1/online");
    assertThat(check())
        .contains(
            "io.ferrule.port-scada.cfg:2: buad: unknown key; did you mean \"baud\"?",
            "io.ferrule.meter-m2.cfg:1: port: no port is called \"feild\"; did you mean \"field\"?",
            "io.ferrule.meter-m3.cfg:2: table: tables/Meter.csv does not exist; did you mean \"meter.csv\"?",
            "io.ferrule.meter-m4.cfg:2: table: expected the name of a file in tables, without a folder, found \"../../data/lock\"",
            "io.ferrule.metre-m5.cfg:1: no running bundle knows the PID \"io.ferrule.metre\"; did you mean \"io.ferrule.meter\"?",
            "io.ferrule.meter.cfg: warning: not used, since it has no -NAME; call it io.ferrule.meter-NAME.cfg",
            "io.ferrule.meter-m6.cfg.txt: warning: not read, since its name is not of the form PID-NAME.cfg; remove the .txt, which Windows may hide",
            "tables/scada.csv:2: point: m1 has no point \"enrgy\"; did you mean \"energy\"?",
            "Checked 2 ports, 4 devices and 1 server: 6 errors, 2 warnings.",
            "exit 1");
  }

  @Test
  void aValueWhoseCodePageIsGuessedIsAWarningAndACommentIsNot() throws IOException {
    Files.write(
        site.cfgFile("port-field"),
        "# 20 \u00b0C\ndevice = /dev/k\u00fchler".getBytes(StandardCharsets.ISO_8859_1));
    assertThat(check())
        .filteredOn(line -> line.contains("warning:"))
        .containsExactly(
            "io.ferrule.port-field.cfg:2: warning: device: the file is not UTF-8, so the value is read as Windows-1252, giving \"/dev/k\u00fchler\"; save it as UTF-8");
  }

  @Test
  void aStrayByteInUtf8IsAWarningForItsValueAloneAndShowsNoPassword() throws IOException {
    Files.write(
        site.cfgFile("port-field"),
        "device = /dev/k\u00c3\u00bchler\npassword = gr\u00fcn"
            .getBytes(StandardCharsets.ISO_8859_1));
    assertThat(check())
        .filteredOn(line -> line.contains("UTF-8"))
        .containsExactly(
            "io.ferrule.port-field.cfg:2: warning: password: the file is not UTF-8, so the value is read as Windows-1252; save it as UTF-8");
    assertThat(new EtcFiles(site.home).read().sources())
        .map(source -> source.keys().map())
        .contains(Map.of("device", "/dev/k\u00fchler", "password", "gr\u00fcn"));
  }

  @Test
  void aLineThatCannotCarryItsDevicesReadsIsAWarning() throws IOException {
    site.cfg("meter-m2", "port = field", "unit = 2", "table = meter.csv");
    assertThat(check())
        .contains("exit 0")
        .anySatisfy(
            line ->
                assertThat(line)
                    .startsWith(
                        "io.ferrule.port-field.cfg:1: warning: its devices' reads need 120%"));
  }
}
