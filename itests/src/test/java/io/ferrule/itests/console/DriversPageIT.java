package io.ferrule.itests.console;

import static io.ferrule.itests.console.Browser.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.itests.BundleBuilder;
import io.ferrule.itests.FreePort;
import io.ferrule.itests.Gateway;
import io.ferrule.itests.Program;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Updates from the Drivers page, from Felix's Bundles page and from the shell. */
class DriversPageIT {
  @RegisterExtension static final Gateway GATEWAY = new Gateway();
  @TempDir static Path workshop;

  private static final int CONSOLE = FreePort.next();
  private static final String CM4 = "[data-name='io.ferrule.cm4']";
  private static final String MISSING = "it needs the package com.example.absent";

  @BeforeAll
  static void start() {
    int line = FreePort.next();
    GATEWAY
        .console(CONSOLE)
        .configure("io.ferrule.port-end", "device = listen://127.0.0.1:" + line)
        .configure("io.ferrule.simulator.cm4-monitor", "port = end", "frozen = true")
        .configure("io.ferrule.port-line", "device = tcp://127.0.0.1:" + line)
        .configure("io.ferrule.cm4-gas", "port = line")
        .start();
    eventually(() -> assertThat(client().get("ferrule/drivers.json").statusCode()).isEqualTo(200));
  }

  @Test
  void thePageUpdatesRollsBackAndGoesBackWithOneClick() {
    update(version("cm4", "1.0.0").save(), 200);
    try (Browser browser = new Browser(workshop.resolve("browser"))) {
      browser.logIn(
          client().site() + "/system/console/ferrule", ConsoleHttpClient.password(GATEWAY));
      browser.press("Drivers");
      browser.see(CM4, "1.0.0", "running");

      browser.upload(version("cm4", "1.0.1").save());
      browser.see(
          ".outcome.good", "Updated io.ferrule.cm4 from 1.0.0 to 1.0.1", "by console admin");
      browser.see(CM4 + " .bundle-version", "1.0.1");
      browser.screenshot("drivers");

      browser.upload(unresolvable("cm4"));
      browser.see(".outcome.bad", MISSING, "Version 1.0.1 is back and running");
      browser.press("Back to 1.0.0");
      browser.see(".outcome.good", "from 1.0.1 to 1.0.0");
      awaitDriver();

      uploadOnFelixsPage(unresolvable("cm4"));
      browser.see(CM4, "9.0.0", "failed", MISSING);
      browser.screenshot("drivers-failed");
      browser.press("Overview");
      browser.see(".problems", "io.ferrule.cm4 9.0.0 does not resolve", MISSING);
      browser.press("Drivers");
      browser.press("Back to 1.0.0");
      browser.see(CM4, "running");
      awaitDriver();

      browser.upload(version("console", "1.0.2").save());
      browser.see(".outcome.good", "Updated io.ferrule.console");
      assertThat(browser.errors()).isEmpty();
    }
    assertThat(GATEWAY.logLines("from 1.0.0 to 1.0.1"))
        .singleElement()
        .asString()
        .contains("(by console admin@127.0.0.1)");
  }

  @Test
  void theGoodJarAfterAnUnresolvableOneOnFelixsPageStartsTheDriverAgain() {
    uploadOnFelixsPage(unresolvable("cm4"));
    eventually(() -> assertThat(overview()).contains(MISSING));

    uploadOnFelixsPage(version("cm4", "2.0.0").save());
    GATEWAY.awaitLog("Kept update: io.ferrule.cm4 2.0.0");
    awaitDriver();
  }

  @Test
  void theDriversOfALibraryComeBackWithIt() {
    uploadOnFelixsPage(unresolvable("polling"));
    eventually(() -> assertThat(overview()).contains("io.ferrule.polling 9.0.0 does not resolve"));

    uploadOnFelixsPage(Gateway.bundle("polling"));
    awaitDriver();
  }

  @Test
  void aDriverThatAUserStoppedStaysStopped() {
    pressOnFelixsPage("io.ferrule.ppi", "stop");
    uploadOnFelixsPage(version("ppi", "3.0.0").save());
    GATEWAY.awaitLog("The change to io.ferrule.ppi will be lost");
    assertThat(GATEWAY.command("shell", "ferrule:update").succeeded().output())
        .containsPattern("io.ferrule.ppi +3.0.0 +stopped");

    pressOnFelixsPage("io.ferrule.ppi", "start");
    GATEWAY.awaitLog("Kept update: io.ferrule.ppi 3.0.0");
  }

  @Test
  void bothCommandsGoBackToo() {
    String jar = version("bacnet-ptp", "4.0.0").save().toString();
    assertThat(GATEWAY.command("shell", "ferrule:update " + jar).succeeded().output())
        .contains("Updated io.ferrule.bacnet.ptp", "to 4.0.0");
    GATEWAY.command("update", jar).succeeded();
    assertThat(GATEWAY.command("update", "--back", "io.ferrule.bacnet.ptp").succeeded().output())
        .contains("from 4.0.0 to 0.");
    assertThat(
            GATEWAY
                .command("shell", "ferrule:update --back io.ferrule.bacnet.ptp")
                .succeeded()
                .output())
        .contains("to 4.0.0");
  }

  @Test
  void gogosOwnFormOfUpdateStillWorks() {
    String url = version("ppi-slave", "6.0.0").save().toUri().toString();
    GATEWAY.command("shell", "update io.ferrule.ppi.slave " + url).succeeded();
    GATEWAY.awaitLog("Kept update: io.ferrule.ppi.slave 6.0.0");
  }

  @Test
  void aBadRequestChangesNothingAndSaysWhy() throws IOException {
    assertThat(update(Files.writeString(workshop.resolve("notes.jar"), "text"), 409))
        .contains("notes.jar: it is not a jar file", "nothing was changed");
    assertThat(update(Files.write(workshop.resolve("big.jar"), new byte[(16 << 20) + 1]), 409))
        .contains("larger than the limit of 16 MiB");
    assertThat(client().post("update.json", Map.of("base64", "?")).statusCode()).isEqualTo(400);
    assertThat(client().post("go-back.json", Map.of("name", "io.ferrule.s7")).body())
        .contains("no previous version of it is saved");

    update(version("modbus-slave", "5.0.0").save(), 200);
    Map<String, String> outdated = Map.of("name", "io.ferrule.modbus.slave", "version", "4.9.0");
    assertThat(client().post("go-back.json", outdated).body()).contains("not 4.9.0");
  }

  private static ConsoleHttpClient client() {
    return ConsoleHttpClient.of(GATEWAY, CONSOLE);
  }

  private static String overview() {
    return client().get("ferrule/overview.json").body();
  }

  private static void awaitDriver() {
    eventually(
        () -> {
          assertThat(overview()).doesNotContain("does not resolve", "is not running");
          assertThat(client().get("ferrule/forms.json").body()).contains("\"io.ferrule.cm4\"");
          assertThat(client().get("ferrule/points.json").body()).contains("\"quality\":\"good\"");
        });
  }

  private static BundleBuilder version(String bundle, String version) {
    return BundleBuilder.copyOf(Gateway.bundle(bundle), workshop).header("Bundle-Version", version);
  }

  private static Path unresolvable(String bundle) {
    return version(bundle, "9.0.0")
        .editHeader("Import-Package", list -> list + ",com.example.absent")
        .save();
  }

  private static String update(Path jar, int status) {
    String base64 = Base64.getEncoder().encodeToString(bytesOf(jar));
    HttpResponse<String> reply =
        client().post("update.json", Map.of("file", "" + jar.getFileName(), "base64", base64));
    assertThat(reply.statusCode()).as(reply.body()).isEqualTo(status);
    return reply.body();
  }

  private static byte[] bytesOf(Path file) {
    try {
      return Files.readAllBytes(file);
    } catch (IOException e) {
      throw new AssertionError(e);
    }
  }

  private static void pressOnFelixsPage(String bundle, String action) {
    byte[] form = ("action=" + action).getBytes(UTF_8);
    assertThat(
            client()
                .post("bundles/" + bundle, "application/x-www-form-urlencoded", form)
                .statusCode())
        .isEqualTo(200);
  }

  /** With "Start Bundle" and "Refresh Packages" ticked. */
  private static void uploadOnFelixsPage(Path jar) {
    Program.run(
            "curl",
            "-sSf",
            "--noproxy",
            "*",
            "-u",
            client().login(),
            "-Faction=install",
            "-Fbundlestart=start",
            "-FrefreshPackages=true",
            "-Fbundlefile=@" + jar,
            client().site() + "/system/console/bundles")
        .succeeded();
  }
}
