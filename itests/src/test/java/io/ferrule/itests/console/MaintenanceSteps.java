package io.ferrule.itests.console;

import static io.ferrule.itests.console.Browser.cell;
import static io.ferrule.itests.console.Browser.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.util.HexFormat;

/** The steps of {@link CommissioningIT} that need only the demo's own devices. */
final class MaintenanceSteps {
  private final Browser browser;

  MaintenanceSteps(Browser browser) {
    this.browser = browser;
  }

  void watchTheBacnetServer() throws IOException {
    browser.open("setup/instance?pid=io.ferrule.bacnet.server&name=building");
    browser.see(".served-list", "analog-input:", "chiller/CH-1 CHWS Temp");
    browser.screenshot("objects");
    int port =
        Integer.parseInt(browser.text(".card dl").replaceAll("(?s).*127.0.0.1:(\\d+).*", "$1"));
    try (DatagramSocket client = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
      byte[] readName = HexFormat.of().parseHex("810a001101040005010c0c02000fa0194d");
      client.send(new DatagramPacket(readName, readName.length, client.getLocalAddress(), port));
      browser.see(".figures", "1\nrequests");
    }
    browser.click(".heading a[href*=traffic]");
    browser.see(".frames", "request 1: ReadProperty device:4000", "reply 1:");
  }

  void checkANewTable() {
    browser.open("setup/table");
    browser.click(cell(0, 0));
    browser.keys("amps\tbanana\tpotato\n");
    browser.see(".verdict", "1 error", "potato", "Modbus");
    browser.see(cell(0, 2) + " .bad", "potato");
    browser.click(cell(0, 2));
    browser.keys("float32\n");
    browser.see(cell(0, 1) + " .bad", "banana");
    browser.click(cell(0, 1));
    browser.keys("VD4\n");
    browser.see(".verdict", "No errors");
    browser.press("Discard");
  }

  void copyRenameAndDisable() {
    browser.open("setup/instance?pid=io.ferrule.modbus.master&name=meter");
    browser.press("Copy…");
    browser.type("[name=name]", "meter10");
    browser.type("[name=unit]", "999");
    browser.press("Review…");
    browser.see(".field:has([name=unit]) .field-problem", "999");
    browser.screenshot("form-error");
    browser.type("[name=unit]", "2");
    browser.press("Points");
    browser.see(".rows", "good");
    browser.run("history.back()");
    browser.press("Review…");
    browser.apply("device meter10");
    browser.see(".setup-instance h1", "meter10", "unit 2");
    browser.press("Disable…");
    browser.apply("enabled");
    browser.see(".setup-instance h1", "disabled");

    browser.open("setup/instance?pid=io.ferrule.modbus.master&name=meter");
    browser.see(".setup-instance h1", "unit 1");
    browser.press("Rename…");
    browser.type("[name=name]", "meter9");
    browser.press("Review…");
    browser.apply("device meter9");
    browser.see(".setup-instance h1", "meter9", "ok");
    browser.open("points?device=meter9");
    browser.see(".rows .row:first-child .served", "input:0");

    browser.press("Setup");
    browser.type("[aria-label=Filter]", "meter modbus master");
    eventually(
        () ->
            assertThat(browser.text(".setup"))
                .containsSubsequence("meter9", "meter10")
                .doesNotContain("boiler"));
  }

  void readTheLogAndTheManual() {
    browser.press("Log");
    browser.type("[aria-label=Filter]", "setpoint console");
    browser.see(".entry", "released", "console admin@127.0.0.1");
    browser.screenshot("log");
    browser.press("Manual");
    browser.click("article a[href*='tables.md']");
    browser.see("article", "Byte order", "E979 42F6");
    browser.screenshot("manual");
  }
}
