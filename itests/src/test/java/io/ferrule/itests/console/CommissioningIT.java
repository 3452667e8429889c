package io.ferrule.itests.console;

import static io.ferrule.itests.console.Browser.cell;
import static io.ferrule.itests.console.Browser.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.ghgande.j2mod.modbus.ModbusException;
import com.ghgande.j2mod.modbus.procimg.SimpleProcessImage;
import com.ghgande.j2mod.modbus.procimg.SimpleRegister;
import com.ghgande.j2mod.modbus.slave.ModbusSlave;
import com.ghgande.j2mod.modbus.slave.ModbusSlaveFactory;
import io.ferrule.itests.FreePort;
import io.ferrule.itests.Gateway;
import io.ferrule.itests.Mbpoll;
import io.ferrule.itests.Program;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Commissions a device in Chromium, against the demo. The device is a j2mod slave. */
class CommissioningIT {
  private static final String MARKUP = "<img src=x onerror=alert(1)>";
  private static final String HEADER = "name,address,type,order,scale,unit,access,min,max\n";
  private static final String SETPOINT = "chiller/CH-1 Chilled Water Setpoint";

  @RegisterExtension static final Gateway SPARE = new Gateway();

  private final int modbus = FreePort.next();
  private final int boilerPort = FreePort.next();
  private final SimpleProcessImage registers = new SimpleProcessImage(1);
  @TempDir Path folder;
  private ModbusSlave boiler;
  private @Nullable ServerSocket silence;
  private Program demo;
  private Browser browser;

  @BeforeEach
  void start() throws ModbusException {
    String script = Gateway.ROOT.resolve("runtime/demo").toString();
    demo =
        new Program(
            new ProcessBuilder(
                script, "--no-build", "--port", "" + modbus, "--console", "" + FreePort.next()));
    IntStream.of(615, 700, 0xE979, 0x42F6)
        .forEach(it -> registers.addRegister(new SimpleRegister(it)));
    boiler =
        ModbusSlaveFactory.createTCPSlave(InetAddress.getLoopbackAddress(), boilerPort, 2, false);
    boiler.addProcessImage(1, registers);
    boiler.open();
    browser = new Browser(folder);
    browser.logIn(
        lastWord(demo.awaitLine("  Console ", 1)), lastWord(demo.awaitLine("  Login ", 1)));
  }

  private static String lastWord(String line) {
    return line.substring(line.lastIndexOf(' ') + 1);
  }

  @AfterEach
  void stop() throws IOException {
    demo.stop();
    SPARE.close();
    boiler.close();
    if (silence != null) {
      silence.close();
    }
    if (browser != null) {
      browser.close();
    }
  }

  @Test
  void fromWiringToASpareGateway() throws IOException {
    browser.see(".node[data-role=device][data-name=chiller]", "ok");
    browser.see(".field-side .busy", "ok");
    browser.see(".version", System.getProperty("ferrule.version"));
    eventually(() -> assertThat(browser.count(".trouble, .warnings")).isZero());
    assertThat(browser.run("return performance.getEntriesByType('resource').map(it => it.name)"))
        .asString()
        .contains("app.js")
        .doesNotContain("/lib/");
    browser.screenshot("overview");
    useAStockPage();
    addADevice();
    uploadTables();
    watchValues();
    fixAByteOrder();
    writeSetpoints();
    readTheTrace();
    discoverObjects();
    MaintenanceSteps maintenance = new MaintenanceSteps(browser);
    maintenance.watchTheBacnetServer();
    maintenance.checkANewTable();
    maintenance.copyRenameAndDisable();
    maintenance.readTheLogAndTheManual();
    loseTheDevice();
    moveToAnEmptyHome();
    makeMistakesAndGoBack();
    scrollThroughTenThousandPoints();
    assertThat(browser.errors()).isEmpty();

    SPARE.stop();
    browser.see("#outage", "Not live since");
    browser.screenshot("outage");
  }

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private static String row(String point) {
    return "[data-point='" + point + "']";
  }

  /** That page fetches its form by a GET that stands for a POST, which the guard must let by. */
  private void useAStockPage() {
    browser.press("System");
    browser.see("#plugin_table", "io.ferrule.console");
    browser.run("location.assign('configMgr/io.ferrule.console')");
    browser.see("#editor", "TLS key store");
    browser.run("location.assign('../ferrule')");
  }

  private void addADevice() throws IOException {
    browser.press("Setup");
    browser.see(".setup", "chiller.csv");
    browser.screenshot("setup");
    browser.press("Add a port");
    browser.type("[name=name]", "boiler-line");
    browser.type("[name=device]", "tcp://127.0.0.1:" + boilerPort);
    assertThat(browser.count(".field[hidden] [name=format]")).isOne();
    browser.screenshot("port-form");
    browser.press("Review…");
    browser.apply("port boiler-line");
    browser.see(".setup-instance h1", "boiler-line");

    browser.press("Setup");
    browser.press("Add a device");
    browser.press("Use the plain form instead");
    browser.see(".kinds", "Modbus");
    browser.screenshot("kinds");
    browser.click("a[href$='modbus.master']");
    browser.type("[name=name]", "boiler");
    browser.choose("[name=port]", "boiler-line");
    browser.upload(file("boiler.csv", HEADER + "flow,holding:0,int16,,0.1,°C,r,,\n"));
    browser.see("form", "boiler.csv will be saved");
    browser.screenshot("device-form");
    browser.press("Review…");
    browser.apply("device boiler");
    browser.see(".setup-instance h1", "boiler", "ok");
  }

  private void uploadTables() throws IOException {
    browser.upload(
        file("bad.csv", HEADER + "flow,holding:0,int17,,,,,,\nset,hodling:1,int16,,,,,,"));
    browser.see("dialog", "cannot be applied", "row 2", "int17", "row 3", "hodling");
    assertThat(browser.count("dialog .primary")).isZero();
    browser.screenshot("bad-table");
    browser.press("Close");

    String rows =
        """
        flow,holding:0,int16,,0.1,°C,r,,
        set,holding:1,int16,,0.1,°C,rw,40,85
        %s,holding:2,float32,CDAB,,kW,r,,
        """;
    browser.upload(file("good.csv", HEADER + rows.formatted(MARKUP)));
    browser.see("dialog", MARKUP);
    browser.screenshot("preview");
    browser.apply("table boiler.csv");

    browser.see(".setup-instance", MARKUP);
    browser.press("Try");
    browser.see(".trial", "ok");
    browser.screenshot("device");

    browser.press("Edit table");
    browser.see(".verdict", "No errors");
    browser.see(cell(0, -1), "61.5 °C");
    browser.see(cell(2, 0), MARKUP);
    browser.click(cell(3, 0));
    browser.paste("return, \"cold\"\tholding:1\tint17\r\n");
    browser.see(".verdict", "1 error", "row 5", "int17");
    browser.see(cell(3, 2) + " .bad", "int17");
    browser.screenshot("table");
    browser.click(cell(3, 2));
    browser.keys("\n");
    browser.choose(".grid-cells select", "int16");
    browser.see(".verdict", "No errors");
    browser.click(cell(4, 0));
    browser.paste("#1 pump\tholding:0\tuint16\r\n");
    browser.see(cell(4, 2), "uint16");
    browser.press("Text");
    assertThat(browser.run("return document.querySelector('textarea').value"))
        .asString()
        .startsWith(HEADER)
        .endsWith("\n\"return, \"\"cold\"\"\",holding:1,int16\n'#1 pump,holding:0,uint16\n");
    browser.press("Review…");
    browser.see("dialog", "point return, \"cold\": holding:1 int16", "point #1 pump");
    browser.press("Cancel");
    browser.press("Discard");
  }

  private void watchValues() {
    browser.press("Points");
    browser.see(row("boiler/flow"), "61.5", "°C", "good", "holding:0");
    registers.getRegister(0).setValue(632);
    browser.see(row("boiler/flow"), "63.2");
    browser.click(row("boiler/" + MARKUP));
    browser.see(".point h2", MARKUP);
    browser.see(".orders .used", "CDAB", "123.456");
    assertThat(browser.count("main img")).isZero();
    browser.screenshot("point");
    browser.click(".point [aria-label=Close]");
    browser.choose("[aria-label=Device]", "chiller");
    browser.see(row("chiller/CH-1 CHWS Temp"), "°C", "good", "holding:900");
    browser.screenshot("points");
  }

  private void fixAByteOrder() throws IOException {
    browser.open("setup/instance?pid=io.ferrule.modbus.master&name=boiler");
    browser.see(".setup-instance h1", "boiler");
    String rows =
        """
        # from the plate
        set,holding:1,int16,,0.1,°C,rw,40,85
        flow,holding:0,int16,,0.1,°C,r,,
        %s,holding:2,float32,,,kW,r,,
        """;
    browser.upload(file("swapped.csv", HEADER + rows.formatted(MARKUP)));
    browser.apply("table boiler.csv");
    browser.open("points?device=boiler");
    browser.see(row("boiler/" + MARKUP) + " .value", "-1.883E25");
    browser.click(row("boiler/" + MARKUP));
    browser.click("[data-order=CDAB] button");
    browser.apply("CDAB");
    browser.see(row("boiler/" + MARKUP) + " .value", "123.456");

    browser.press("Open in boiler.csv");
    browser.see(".tabulator-range-only-cell-selected", MARKUP);
    browser.see(cell(0, 0), "# from the plate");
    browser.press("Points");
  }

  private void enter(String point, String value) {
    browser.type("[aria-label=Filter]", point);
    browser.click(".rows .row:only-child" + row(point));
    browser.see(".point h2", point);
    browser.press("Write…");
    browser.type("[name=value]", value);
    browser.press("Next");
  }

  private void propose(String point, String value) {
    enter(point, value);
    browser.see("dialog", "Write " + value, point);
  }

  private void writeSetpoints() {
    browser.choose("[aria-label=Device]", "");
    propose("boiler/set", "55");
    browser.press("Cancel");
    assertThat(browser.text(".point")).doesNotContain("Release");
    enter("boiler/set", "99");
    browser.see("dialog .field-problem", "above 85");
    assertThat(browser.count("dialog .danger")).isZero();
    browser.press("Cancel");
    assertThat(registers.getRegister(1).getValue()).isEqualTo(700);

    propose(SETPOINT, "9.5");
    browser.screenshot("write");
    browser.press("Write");
    browser.see("dialog", "confirmed");
    browser.press("Close");
    browser.see(row(SETPOINT), "9.5");
    assertThat(Mbpoll.tcp(modbus).floats(960, 1)).containsExactly(9.5f);
    demo.awaitLine("console admin@127.0.0.1", 1);

    browser.press("Release…");
    browser.press("Release");
    browser.see("dialog", "confirmed");
    browser.press("Close");
    browser.see(row(SETPOINT) + " .value", "7.0");
  }

  private void readTheTrace() {
    browser.press("Traffic");
    browser.choose("[aria-label=Port]", "boiler-line");
    browser.see(".frames", "01 03 00 00 00 04", "E9 79 42 F6", "holding");
    browser.press("Pause");
    int shown = browser.count(".frames .frame");
    String heard = browser.text(".total");
    eventually(() -> assertThat(browser.text(".total")).isNotEqualTo(heard));
    assertThat(browser.count(".frames .frame")).isEqualTo(shown);
    browser.screenshot("traffic");

    browser.type("[aria-label=Filter]", "e97942");
    eventually(
        () -> assertThat(browser.text(".frames")).contains("received").doesNotContain("sent"));
    browser.press("Download");
    assertThat(browser.downloaded("trace.txt")).content().contains("E9 79").doesNotContain("sent");
  }

  private void discoverObjects() {
    browser.open("setup/instance?pid=io.ferrule.bacnet.ptp&name=chiller");
    browser.press("Discover");
    browser.see(".discovered", "CH-1 CHWS Temp", "analog-input:1");
    browser.screenshot("discovery");
    browser.press("Use as a table…");
    browser.see(".verdict", "No errors");
    browser.press("Review…");
    browser.see("dialog", "table chiller-discovered.csv", "device chiller");
    browser.press("Cancel");

    browser.open("setup/instance?pid=io.ferrule.modbus.slave&name=chiller");
    browser.press("Download the sheet");
    assertThat(browser.downloaded("registers.csv")).content().contains("holding:960," + SETPOINT);
    browser.screenshot("server");
  }

  private void loseTheDevice() throws IOException {
    browser.press("Overview");
    browser.see(".node[data-name=boiler]", "ok");
    registers.getRegister(3).setValue(0x7FC0);
    browser.see(".faulty-points", "fault", "boiler/" + MARKUP);
    browser.screenshot("fault");
    boiler.close();
    // Held, so that the gateway's further tries cannot reach whatever else would take the port.
    silence = new ServerSocket(boilerPort, 50, InetAddress.getLoopbackAddress());
    browser.see(".node[data-name=boiler]", "offline");
    browser.see(".card:has(.trouble)", "boiler", "offline", "check");
    browser.screenshot("offline");
    browser.open("points?quality=not-good");
    browser.see(row("boiler/flow"), "offline");
    browser.screenshot("points-offline");
    browser.press("Statistics");
    browser.see(".statistics", "Bad checksums", "boiler", "offline", "Line load");
    browser.screenshot("statistics");
  }

  private void moveToAnEmptyHome() {
    browser.press("Backup");
    browser.see(".backup", "console admin@127.0.0.1");
    browser.screenshot("backup");
    browser.press("Export");
    Path export = browser.downloaded(".zip");
    demo.stop();

    int port = FreePort.next();
    SPARE.console(port).start();
    browser.logIn(
        "http://127.0.0.1:" + port + "/system/console/ferrule", ConsoleHttpClient.password(SPARE));
    browser.see(".welcome", "Nothing is configured");
    browser.screenshot("empty");
    browser.press("Import a configuration");
    browser.upload(export);
    browser.see(".backup", export.getFileName().toString());
    browser.press("Review…");
    browser.see("dialog", "device boiler");
    browser.screenshot("import");
    browser.apply("device chiller");

    assertThat(SPARE.read("etc/tables/boiler.csv")).contains(MARKUP, "°C");
    eventually(() -> assertThat(Mbpoll.tcp(modbus).floats(960, 1)).containsExactly(7f));
  }

  private void makeMistakesAndGoBack() {
    browser.open("setup/edit?pid=io.ferrule.modbus.master&name=boiler");
    browser.type("[name=unit]", "7");
    browser.press("Review…");
    browser.apply("unit");
    browser.see(".setup-instance h1", "unit 7");

    browser.press("Backup");
    browser.see(".backup", "Recent configurations");
    browser.upload(browser.downloaded(".zip"));
    browser.see(".backup", ".zip");
    browser.press("Review…");
    browser.see("dialog", "Collision of name", "device boiler");
    browser.screenshot("collision");
    browser.press("Close");
    browser.press("Restore…");
    browser.apply("device boiler");
    assertThat(SPARE.read("etc/io.ferrule.modbus.master-boiler.cfg")).doesNotContain("unit");

    SPARE.append("etc/io.ferrule.cm4-gas.cfg", "adress = 2");
    browser.press("Overview");
    browser.see(".card:has(.trouble)", "change refused", "adress");
    browser.screenshot("refused");
    browser.open("setup/edit?pid=io.ferrule.cm4&name=gas");
    browser.type("[name=adress]", "");
    browser.press("Review…");
    browser.apply("device gas");
    browser.see(".setup-instance h1", "gas", "ok");
    assertThat(SPARE.read("etc/io.ferrule.cm4-gas.cfg"))
        .isEqualTo("port = gas-line\n# adress = 2\n");
  }

  private void scrollThroughTenThousandPoints() {
    SPARE.table(
        "boiler.csv",
        IntStream.range(0, 10_000)
            .mapToObj(i -> "p" + i + ",holding:" + i + ",int16")
            .collect(Collectors.joining("\n", "name,address,type\n", "")));
    browser.open("points?device=boiler");
    browser.see(".total", "10,004 of");
    browser.run("document.querySelector('.list').scrollTop = 1e9");
    browser.see(row("boiler/p9999"), "holding:9999");
    assertThat(browser.count(".rows .row")).isLessThan(100);
    browser.press("Source");
    browser.press("Source ▴");
    browser.see(".rows .row", "boiler/p9999");
  }
}
