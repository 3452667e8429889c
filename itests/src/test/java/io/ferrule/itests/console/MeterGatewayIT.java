package io.ferrule.itests.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.ferrule.itests.FreePort;
import io.ferrule.itests.Gateway;
import io.ferrule.itests.Mbpoll;
import io.ferrule.itests.Program;
import io.ferrule.itests.bacnetserver.JsClient;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** From a sheet or a template to values at outside clients, with the commands alone. */
class MeterGatewayIT {
  @TempDir Path folder;

  @Test
  void aTemplateGivesAGatewayThatServesBacnetAndModbus() {
    int field = FreePort.next();
    int modbus = FreePort.next();
    int console = FreePort.next();
    JsClient bms = new JsClient(FreePort.next(), folder.resolve("capture"));
    String script = Gateway.ROOT.resolve("itests/src/test/python/modbus_slave.py").toString();
    try (Program meter =
            new Program(new ProcessBuilder("/usr/bin/python3", script, "tcp", "" + field));
        Gateway gateway = new Gateway().console(console)) {
      meter.awaitLine("ready", 1);
      gateway
          .init(
              "modbus",
              "tcp://127.0.0.1:" + field,
              "listen://127.0.0.1:" + modbus,
              "--template",
              "em340",
              "--bacnet",
              "127.0.0.1:" + bms.serverPort(),
              "--instance",
              "2400")
          .start();

      // The frequency is the template's eleventh row: input register 51, which holds 2051.
      await()
          .atMost(Program.PATIENCE)
          .untilAsserted(
              () -> assertThat(Mbpoll.tcp(modbus).floats(20, 1)).containsExactly(205.1f));
      await()
          .atMost(Program.PATIENCE)
          .untilAsserted(
              () ->
                  assertThat(bms.run("read 2400 0:1011 PRESENT_VALUE"))
                      .singleElement()
                      .asString()
                      .startsWith("205.1"));

      gateway
          .table(
              "sheet.csv", "name,address,type,gain", "a,input:0,uint32,10", "b,input:1,uint32,10")
          .configure(
              "io.ferrule.modbus.master-sheet", "port = field", "unit = 7", "table = sheet.csv");
      await()
          .atMost(Program.PATIENCE)
          .ignoreExceptions()
          .untilAsserted(
              () ->
                  assertThat(
                          ConsoleHttpClient.of(gateway, console)
                              .json("instance.json?pid=io.ferrule.modbus.master&name=sheet")
                              .toString())
                      .contains("only the column scale scales a value", "partly overlaps"));
    }
  }

  @Test
  void aSheetIsWrittenOnlyOnceItsQuestionsAreAnsweredAndThenPassesCheck() throws IOException {
    String sheet =
        Files.writeString(
                folder.resolve("s.csv"), "Register;Name;Type;Gain\n259;Battery;UINT;100\n")
            .toString();
    Path table = folder.resolve("t.csv");
    try (Gateway gateway = new Gateway()) {
      assertThat(gateway.command("convert", sheet, "--out", table.toString()).exited(1).output())
          .contains("--addresses wire", "--area holding", "--factor divides", "--type UINT=uint16");
      assertThat(table).doesNotExist();

      gateway
          .command(
              "convert",
              sheet,
              "--out",
              table.toString(),
              "--addresses",
              "wire",
              "--area",
              "holding",
              "--factor",
              "divides",
              "--type",
              "UINT=uint16")
          .succeeded();
      gateway
          .command("init", "modbus", "--template", table.toString(), "--field", "/dev/ttyNOWHERE")
          .succeeded();

      assertThat(gateway.read("etc/tables/device.csv")).contains("Battery,holding:259,uint16,0.01");
      assertThat(gateway.command("check").succeeded().output()).contains("0 errors, 0 warnings");
    }
  }
}
