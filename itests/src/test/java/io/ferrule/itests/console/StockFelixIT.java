package io.ferrule.itests.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.ferrule.itests.FreePort;
import io.ferrule.itests.Gateway;
import io.ferrule.itests.Mbpoll;
import io.ferrule.itests.Program;
import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the commands of docs/guides/felix.md on Apache's own org.apache.felix.main. */
class StockFelixIT {
  private static final int SETPOINT = 960;
  private static final Map<String, String> WRITE =
      Map.of("point", "chiller/CH-1 Chilled Water Setpoint", "value", "9.5");
  private static final Map<String, Object> CHANGE =
      Map.of("do", "delete", "pid", "io.ferrule.modbus.slave", "name", "chiller");

  private final int plantPort = FreePort.next();
  private final int modbusPort = FreePort.next();
  private final int httpPort = FreePort.next();
  private final Mbpoll master = Mbpoll.tcp(modbusPort);
  private final ConsoleHttpClient stockLogin =
      new ConsoleHttpClient(
          HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build(),
          "http://127.0.0.1:" + httpPort,
          "admin:admin");

  @TempDir private Path felix;

  @Test
  void theGuideGivesAGatewayThatTakesWritesOnlyWithAPasswordOfItsOwn() throws IOException {
    layOutFelix();
    List<String> steps = stepsOfTheGuide();
    assertThat(steps).hasSize(6);
    String start = "exec " + steps.get(4);
    Program.run(shell(String.join("", steps.subList(0, 4)))).succeeded();
    Path home = felix.toRealPath().resolve("ferrule");
    Files.writeString(
        home.resolve("etc/io.ferrule.port-plant.cfg"), "device = listen://127.0.0.1:" + plantPort);
    Files.writeString(home.resolve("etc/io.ferrule.simulator.chiller-plant.cfg"), "port = plant");

    try (Program running = new Program(shell(start))) {
      awaitGateway(running, stockLogin);
      running.awaitLine("Ferrule's home is " + home + ",", 1);
      assertThat(home.resolve("data/log/ferrule.log")).content().contains("Ferrule's home is");
      assertEveryBundleRuns(stockLogin);
      refusesWritesAndChanges();
      assertThat(running.output()).doesNotContain("Exception", "ERROR");
      running.stop();
    }

    Program.run(shell(steps.get(5))).succeeded();
    // Not in the set, but someone may copy all the distribution's bundles.
    Files.copy(Gateway.bundle("web"), felix.resolve("bundle/ferrule-web.jar"));
    try (Program running = new Program(shell(start))) {
      ConsoleHttpClient ownLogin = stockLogin.as("plant:CHOOSE-A-PASSWORD");
      running.awaitLine("io.ferrule.web does nothing here", 1);
      awaitGateway(running, ownLogin);
      assertThat(stockLogin.get("ferrule/overview.json").statusCode()).isEqualTo(401);
      takesWritesAndUpdates(ownLogin, home);
      assertThat(home.resolve("etc/console.password")).doesNotExist();
      assertThat(running.output()).doesNotContain("Exception", "The console is at");
    }
  }

  private void refusesWritesAndChanges() {
    for (HttpResponse<String> reply :
        List.of(stockLogin.post("write.json", WRITE), stockLogin.apply(CHANGE))) {
      assertThat(reply.statusCode()).as(reply.body()).isEqualTo(403);
      assertThat(reply.body()).contains("stock password");
    }
    assertThat(master.floats(SETPOINT, 1)).doesNotContain(9.5f);
  }

  private void takesWritesAndUpdates(ConsoleHttpClient console, Path home) throws IOException {
    assertThat(console.post("write.json", WRITE).body()).contains("confirmed");
    eventually(() -> assertThat(master.floats(SETPOINT, 1)).containsExactly(9.5f));

    String jar = Base64.getEncoder().encodeToString(Files.readAllBytes(Gateway.bundle("cm4")));
    HttpResponse<String> update = console.post("update.json", Map.of("base64", jar));
    assertThat(update.statusCode()).as(update.body()).isEqualTo(200);

    assertThat(console.apply(CHANGE).statusCode()).isEqualTo(200);
    assertThat(home.resolve("etc/io.ferrule.modbus.slave-chiller.cfg")).doesNotExist();
  }

  private static void assertEveryBundleRuns(ConsoleHttpClient console) {
    eventually(() -> assertThat(console.get("bundles.json").body()).contains("bundles active."));
  }

  private void awaitGateway(Program running, ConsoleHttpClient console) {
    try {
      eventually(
          () -> {
            assertThat(master.discretes(993, 1)).as("the timeout bit").containsExactly(false);
            assertThat(console.get("ferrule/overview.json").body()).contains("chiller");
          });
    } catch (RuntimeException e) {
      throw new AssertionError(running.output(), e);
    }
  }

  private static void eventually(ThrowingRunnable check) {
    await().atMost(Program.PATIENCE).ignoreExceptions().untilAsserted(check);
  }

  /** Apache's download, without its optional bundles. */
  private void layOutFelix() throws IOException {
    Files.copy(
        Gateway.ROOT.resolve("itests/target/dependency/org.apache.felix.main.jar"),
        Files.createDirectory(felix.resolve("bin")).resolve("felix.jar"));
    Files.createDirectory(felix.resolve("bundle"));
    Files.writeString(
        Files.createDirectory(felix.resolve("conf")).resolve("config.properties"),
        "felix.auto.deploy.action=install,start\nfelix.log.level=1\n");
  }

  /** Its blocks of commands, with free loopback ports for the two cables and the console. */
  private List<String> stepsOfTheGuide() throws IOException {
    String guide =
        Files.readString(Gateway.ROOT.resolve("docs/guides/felix.md"))
            .replace("/dev/ttyUSB0", "tcp://127.0.0.1:" + plantPort)
            .replace("/dev/ttyUSB1", "listen://127.0.0.1:" + modbusPort)
            .replace("port=8080", "port=" + httpPort);
    return Pattern.compile("(?s)```sh\n(.*?)```")
        .matcher(guide)
        .results()
        .map(block -> block.group(1))
        .toList();
  }

  private ProcessBuilder shell(String commands) {
    ProcessBuilder shell = new ProcessBuilder("sh", "-ec", commands).directory(felix.toFile());
    Map<String, String> environment = shell.environment();
    environment.put("FELIX_HOME", felix.toString());
    environment.put("FERRULE", Gateway.ROOT.toString());
    environment.put("JDK_JAVA_OPTIONS", "-XX:+UseSerialGC -XX:TieredStopAtLevel=1");
    environment.merge(
        "PATH", System.getProperty("java.home") + "/bin", (old, bin) -> bin + ":" + old);
    return shell;
  }
}
