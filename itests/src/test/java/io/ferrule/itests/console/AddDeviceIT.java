package io.ferrule.itests.console;

import static io.ferrule.itests.console.Browser.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.itests.FreePort;
import io.ferrule.itests.Gateway;
import io.ferrule.itests.Mbpoll;
import io.ferrule.itests.Program;
import io.ferrule.itests.bacnetserver.JsClient;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/**
 * From an empty home to a pymodbus meter's values in outside BACnet and Modbus clients, in
 * Chromium. The count starts on the first page after the login. Each click and each field is one
 * step, and choosing a file is two.
 */
class AddDeviceIT {
  private static final int METER_PORT = FreePort.next();

  @RegisterExtension static final Gateway WITH_TEMPLATE = new Gateway();
  @RegisterExtension static final Gateway WITH_SHEET = new Gateway();
  @TempDir static Path folder;
  private static Program meter;
  private static Browser browser;

  private final int modbus = FreePort.next();
  private final JsClient bacnet = new JsClient(FreePort.next(), folder.resolve("capture"));
  private int steps;

  @BeforeAll
  static void start() {
    String script = Gateway.ROOT.resolve("itests/src/test/python/meter.py").toString();
    meter = new Program(new ProcessBuilder("/usr/bin/python3", script, "" + METER_PORT));
    browser = new Browser(folder);
    meter.awaitLine("ready", 1);
  }

  @AfterEach
  void nothingWasWrittenAndNoScriptFailed() {
    assertThat(meter.lines("write")).isEmpty();
    assertThat(browser.errors()).isEmpty();
  }

  @AfterAll
  static void stop() {
    meter.close();
    if (browser != null) {
      browser.close();
    }
  }

  @Test
  void fromATemplateInFifteenSteps() throws IOException {
    connect(WITH_TEMPLATE);
    screenshot("connection");
    press("Next");
    click("[name=template][value=sdm630]");
    browser.see(".add-live", "live", "230.5 V", "3712.5 W", "50 Hz");
    screenshot("template");
    assertThat(savedFiles(WITH_TEMPLATE)).isEmpty();
    press("Next");
    serveOnBoth();

    assertThat(steps).isLessThanOrEqualTo(15);
    eventually(
        () ->
            assertThat(Mbpoll.tcp(modbus).floats(0, 3)).containsExactly(230.5f, 231.25f, 229.75f));
    assertThat(bacnet.run("read 2400 0:1001 PRESENT_VALUE RELIABILITY")).containsExactly("230.5 0");

    String map = WITH_TEMPLATE.read("etc/tables/scada.csv");
    addASecondUnitAndPickOnePoint();
    addAnotherPointLater();
    assertThat(WITH_TEMPLATE.read("etc/tables/scada.csv")).startsWith(map);
    int end = 2 * ((int) map.lines().count() - 1);
    eventually(() -> assertThat(Mbpoll.tcp(modbus).floats(end, 2)).containsExactly(50f, 5.5f));
    WITH_TEMPLATE.stop();
  }

  @Test
  void fromAWorkbookInTwentySteps() throws IOException {
    Path sheet =
        Workbook.write(
            folder.resolve("PM-400 registers.xlsx"),
            "PM-400 Modbus register list",
            "Register,Parameter,Data type,Factor,Unit",
            "101,Voltage,U16,10,V",
            "102,Frequency,U16,100,Hz",
            "103,Current,Float32,,A",
            "105,Energy,Float32,,kWh");
    connect(WITH_SHEET);
    press("Next");
    click("label:has([name=source][value=sheet])");
    browser.upload(sheet);
    steps += 2;
    answer("area=holding", "Voltage\n49980 V");
    answer("addresses=one-based", "Voltage\n23040 V");
    browser.see("[data-option='factor=divides']", "230.4 V");
    screenshot("questions");
    answer("factor=divides", "230.4 V");
    answer("order=CDAB", "12.34 A");
    browser.see(".add-live", "230.4 V", "49.98 Hz", "12.34 A", "8765.4 kWh");
    screenshot("answered");
    press("Next");
    serveOnBoth();

    assertThat(steps).isLessThanOrEqualTo(20);
    eventually(
        () ->
            assertThat(Mbpoll.tcp(modbus).floats(0, 4))
                .containsExactly(230.4f, 49.98f, 12.34f, 8765.4f));
    assertThat(bacnet.run("read 2400 0:1003 PRESENT_VALUE RELIABILITY"))
        .containsExactly((double) 12.34f + " 0");

    walkAwayFromAPreview();
    WITH_SHEET.stop();
  }

  private void connect(Gateway gateway) {
    int console = FreePort.next();
    gateway.console(console).start();
    browser.logIn(
        "http://127.0.0.1:" + console + "/system/console/ferrule",
        gateway.read("etc/console.password").strip());
    browser.see(".welcome", "Nothing is configured");
    press("Add a device");
    type("[name=name]", "meter");
    type("[name=host]", "127.0.0.1:" + METER_PORT);
    type("[name=unit]", "7");
  }

  /** Presses an answer once it shows the reading that the user is looking for. */
  private void answer(String option, String reading) {
    String button = "[data-option='" + option + "']";
    browser.see(button, reading);
    click(button);
  }

  private void serveOnBoth() {
    click("[name=new-bacnet]");
    type("[name=instance]", "2400");
    type("[name=bind]", "127.0.0.1:" + bacnet.serverPort());
    click("[name=new-modbus]");
    type("[name=listen]", "127.0.0.1:" + modbus);
    browser.see(".add-picker", "holding:2");
    screenshot("serve");
    apply("device meter", "server bms", "server scada");
    browser.see(".points", "meter/", "good");
    System.out.println("fields and clicks: " + steps);
  }

  private void apply(String... expected) {
    press("Review…");
    browser.see("dialog", expected);
    screenshot("review");
    press("Apply");
    eventually(() -> assertThat(browser.count("dialog")).isZero());
  }

  /** It takes turns with the first meter, and the BACnet server must not see its preview. */
  private void addASecondUnitAndPickOnePoint() {
    browser.open("setup/add");
    type("[name=name]", "second");
    click("label:has([name=way][value=existing])");
    type("[name=unit]", "7");
    press("Next");
    browser.see("label:has([name=unit]) .field-problem", "taken");
    press("Scan for units");
    browser.see(".add-found", "Unit 7", "Unit 9");
    screenshot("scan");
    press("Unit 9 at tcp");
    press("Next");
    click("[name=template][value=sdm120]");
    press("Edit the table");
    click(Browser.cell(3, 0));
    browser.keys("volts\n");
    browser.see(".add-live", "volts", "230.5 V");
    click(Browser.cell(3, 5));
    browser.paste("\tr\r\n1\tr\r\n");
    browser.see(Browser.cell(4, 5), "r");
    browser.see(Browser.cell(4, 6), "1");
    screenshot("by-hand");
    press("Next");
    click("[name=server-scada]");
    browser.see(".add-picker", "holding:");
    press("None");
    click(".add-picker [value=frequency]");
    browser.see(".add-picker", "1 of 12 picked");
    screenshot("existing-servers");
    apply("device second", "scada.csv");
    assertThat(bacnet.run("read 2400 0:2001 OBJECT_NAME"))
        .containsExactly("meter-line|second|voltage");
  }

  private void addAnotherPointLater() {
    browser.open("setup/instance?pid=io.ferrule.modbus.slave&name=scada");
    press("Add points…");
    browser.choose("[name=device]", "second");
    browser.see(".add-picker", "energy-total");
    press("None");
    click(".add-picker [value=current]");
    screenshot("add-points");
    apply("scada.csv");
  }

  /** The other name of the host gives the preview a connection of its own. */
  private void walkAwayFromAPreview() throws IOException {
    List<Path> saved = savedFiles(WITH_SHEET);
    browser.open("setup/add");
    type("[name=name]", "abandoned");
    click("label:has([name=way][value=serial])");
    assertThat(browser.count("label[hidden] [name=header]")).isOne();
    screenshot("serial");
    click("label:has([name=way][value=network])");
    assertThat(browser.count("label[hidden] [name=header]")).isZero();
    type("[name=host]", "localhost:" + METER_PORT);
    type("[name=unit]", "9");
    press("Next");
    click("label:has([name=source][value=discovery])");
    press("Discover");
    browser.see(".add-panel", "SunSpec marker");
    click("label:has([name=source][value=saved])");
    browser.choose("[name=saved]", "meter.csv");
    browser.see(".add-live", "230.4 V");
    assertThat(connectionsToTheMeter()).isEqualTo(2);
    press("Overview");
    eventually(() -> assertThat(connectionsToTheMeter()).isEqualTo(1));
    assertThat(savedFiles(WITH_SHEET)).isEqualTo(saved);
  }

  private static long connectionsToTheMeter() throws IOException {
    String established = ".*: 0100007F:%04X \\S+ 01 .*".formatted(METER_PORT);
    return Files.readAllLines(Path.of("/proc/net/tcp")).stream()
        .filter(it -> it.matches(established))
        .count();
  }

  private static List<Path> savedFiles(Gateway gateway) throws IOException {
    try (Stream<Path> files = Files.walk(gateway.home().resolve("etc"))) {
      return files
          .filter(file -> String.valueOf(file.getFileName()).matches(".*(-.*\\.cfg|\\.csv)"))
          .sorted()
          .toList();
    }
  }

  private static void screenshot(String step) {
    browser.screenshot("add-" + step + "-phone", 390, 1400);
    browser.screenshot("add-" + step + "-laptop", 1366, 1000);
  }

  private void press(String text) {
    steps++;
    browser.press(text);
  }

  private void click(String css) {
    steps++;
    browser.click(css);
  }

  private void type(String css, String text) {
    steps++;
    browser.type(css, text);
  }
}
