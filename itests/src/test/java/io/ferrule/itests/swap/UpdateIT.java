package io.ferrule.itests.swap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.ferrule.itests.BundleBuilder;
import io.ferrule.itests.FreePort;
import io.ferrule.itests.Gateway;
import io.ferrule.itests.Program;
import io.ferrule.itests.RawModbus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** What {@code ferrule update} does with good jars and bad ones. */
class UpdateIT {
  @RegisterExtension static final Gateway GATEWAY = new Gateway();
  @TempDir static Path workshop;

  private static final int PORT = FreePort.next();
  private static final int CONSOLE = FreePort.next();
  private static final Path SHIPPED = Gateway.bundle("cm4");
  private static final String SOURCES = "bundles/drivers/cm4/src/main/java/io/ferrule/cm4/";
  private static final String GAS_IN_CAPITALS = "04 02 4E 48";
  private static final String GAS_IN_SMALL_LETTERS = "04 02 6E 68";

  @BeforeAll
  static void start() {
    int line = FreePort.next();
    GATEWAY
        .console(CONSOLE)
        .configure("io.ferrule.port-end", "device = listen://127.0.0.1:" + line)
        .configure("io.ferrule.simulator.cm4-monitor", "port = end", "frozen = true")
        .configure("io.ferrule.port-line", "device = tcp://127.0.0.1:" + line)
        .configure("io.ferrule.cm4-gas", "port = line", "interval = demand", "max.age = 1ms")
        .configure("io.ferrule.port-tcp", "device = listen://127.0.0.1:" + PORT)
        .table("gas.csv", "point,address,type", "gas/point1.gas,input:0,string(6)")
        .configure("io.ferrule.modbus.slave-gas", "port = tcp", "table = gas.csv")
        .start();
    awaitGas(GAS_IN_CAPITALS);
  }

  private static BundleBuilder version(String version) {
    return BundleBuilder.copyOf(SHIPPED, workshop).header("Bundle-Version", version);
  }

  private static Path smallLetters(String version) {
    return version(version)
        .rebuilt(
            SOURCES + "point/PointStatusFields.java",
            "Value.of(gas(f))",
            "Value.of(gas(f).toLowerCase())")
        .save();
  }

  /** Each query goes through the driver to the monitor, so this shows which driver runs. */
  private static void awaitGas(String reply) {
    await()
        .atMost(Program.PATIENCE)
        .ignoreExceptions()
        .untilAsserted(
            () -> {
              try (RawModbus master = RawModbus.tcp(PORT)) {
                assertThat(master.tryExchange(1, "04 0000 0001")).isEqualTo(Optional.of(reply));
              }
            });
  }

  private static String update(Path jar, int exit) {
    return GATEWAY.command("update", jar.toString()).exited(exit).output();
  }

  private static void assertRolledBack(BundleBuilder jar, String... cause) {
    assertThat(update(jar.save(), 1)).contains(cause).contains("is back and running");
    awaitGas(GAS_IN_CAPITALS);
  }

  @Test
  void aChangedDriverTakesEffectAndSurvivesAKillAndAFailedUpdate() {
    assertThat(update(smallLetters("2.0.0"), 0))
        .matches("Updated io.ferrule.cm4 from [0-9.]+ to 2.0.0 in \\d+ ms\n");
    awaitGas(GAS_IN_SMALL_LETTERS);
    assertThat(update(unresolvable().save(), 1))
        .contains("needs the package com.example.absent", "Version 2.0.0 is back and running");
    awaitGas(GAS_IN_SMALL_LETTERS);

    GATEWAY.kill();
    assertThat(GATEWAY.start().log()).contains("Kept update: io.ferrule.cm4 2.0.0");
    awaitGas(GAS_IN_SMALL_LETTERS);

    assertThat(update(version("2.0.0").save(), 0)).contains("from 2.0.0 to 2.0.0");
    awaitGas(GAS_IN_CAPITALS);
  }

  private static BundleBuilder unresolvable() {
    return version("9.0.0").editHeader("Import-Package", list -> list + ",com.example.absent");
  }

  private static BundleBuilder unfitLibrary() {
    return BundleBuilder.copyOf(Gateway.bundle("polling"), workshop)
        .header("Bundle-Version", "9.0.0")
        .header("Export-Package", "io.ferrule.polling;version=9.0.0");
  }

  private static void upload(Path jar, boolean refresh) {
    String login = "admin:" + GATEWAY.read("etc/console.password").strip();
    String form =
        "-F action=install -F bundlestart=start" + (refresh ? " -F refreshPackages=true" : "");
    List<String> curl = new ArrayList<>(List.of("curl", "-sSf", "--noproxy", "*", "-u", login));
    curl.addAll(List.of(form.split(" ")));
    curl.addAll(List.of("-F", "bundlefile=@" + jar));
    curl.add("http://127.0.0.1:" + CONSOLE + "/system/console/bundles");
    await()
        .atMost(Program.PATIENCE)
        .untilAsserted(() -> Program.run(new ProcessBuilder(curl)).succeeded());
  }

  @Test
  void anUploadInTheWebConsoleIsKeptTooUnlessOthersCouldNotBootWithIt() {
    upload(smallLetters("3.0.0"), true);
    awaitGas(GAS_IN_SMALL_LETTERS);
    GATEWAY.awaitLog("Kept update: io.ferrule.cm4 3.0.0");
    upload(unfitLibrary().save(), false);
    assertThat(
            GATEWAY.awaitLog("The change to io.ferrule.polling will be lost at the next restart"))
        .contains("would lack", "package=io.ferrule.polling");

    GATEWAY.stop();
    GATEWAY.start();
    awaitGas(GAS_IN_SMALL_LETTERS);

    assertThat(update(SHIPPED, 0)).contains("from 3.0.0");
    awaitGas(GAS_IN_CAPITALS);
  }

  @Test
  void aDriverWhoseComponentThrowsIsTakenBack() {
    assertRolledBack(
        version("9.0.0")
            .rebuilt(
                SOURCES + "Cm4Component.java",
                "this.ports = ports;",
                "this.ports = java.util.Objects.requireNonNull(null, \"out of order\");"),
        "failed to start",
        "out of order");
  }

  @Test
  void aDriverThatCannotRunItsDevicesIsTakenBack() {
    assertRolledBack(
        version("9.0.0")
            .rebuilt(
                SOURCES + "Cm4Component.java",
                "devices.run(plans);",
                "throw new NoSuchMethodError(\"built for another day\");"),
        "built for another day");
  }

  @Test
  void aDriverThatRefusesTheRunningConfigurationIsTakenBack() {
    assertRolledBack(
        version("9.0.0")
            .rebuilt(
                SOURCES + "Cm4Component.java",
                "String holder =",
                "settings.error(\"port\", \"no longer welcome\"); String holder ="),
        "io.ferrule.cm4-gas.cfg",
        "no longer welcome");
  }

  @Test
  void aDriverThatLacksAServiceIsTakenBack() {
    String component =
        """
        <component xmlns="http://www.osgi.org/xmlns/scr/v1.4.0" name="needy">
          <implementation xmlns="" class="java.lang.Object"/>
          <reference xmlns="" name="it" interface="java.lang.Appendable"/>
        </component>
        """;
    assertRolledBack(
        version("9.0.0")
            .entry("needy.xml", component)
            .editHeader("Service-Component", list -> list + ",needy.xml"),
        "needy needs a service that is not there: java.lang.Appendable");
  }

  @Test
  void aLibraryThatItsUsersCannotResolveAgainstIsTakenBack() {
    assertRolledBack(unfitLibrary(), "needs the package io.ferrule.polling");
  }

  @Test
  void aFileThatIsNoInstalledBundleChangesNothing() throws IOException {
    int refusals = GATEWAY.logLines("nothing was changed (by ").size();
    int updates = GATEWAY.logLines("pdate").size();
    byte[] half = Arrays.copyOf(Files.readAllBytes(SHIPPED), 9000);

    assertThat(update(Files.write(workshop.resolve("half.jar"), half), 1))
        .contains("half.jar: it is not a jar file", "nothing was changed");
    assertThat(update(Gateway.DISTRIBUTION.resolve("lib/ferrule-runtime.jar"), 1))
        .contains("no OSGi bundle", "nothing was changed");
    assertThat(update(BundleBuilder.named("stranger", workshop).save(), 1))
        .contains("stranger is not installed", "nothing was changed");
    assertThat(update(workshop.resolve("absent.jar"), 1)).contains("absent.jar: no such file");

    assertThat(GATEWAY.logLines("nothing was changed (by ")).hasSize(refusals + 3);
    assertThat(GATEWAY.logLines("pdate")).hasSize(updates + 3);
    awaitGas(GAS_IN_CAPITALS);
  }
}
