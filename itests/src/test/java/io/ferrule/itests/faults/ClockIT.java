package io.ferrule.itests.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.ferrule.itests.ControlSocketClient;
import io.ferrule.itests.FreePort;
import io.ferrule.itests.Gateway;
import io.ferrule.itests.OperatorBundle;
import io.ferrule.itests.Program;
import io.ferrule.itests.ProgramResult;
import io.ferrule.itests.bacnet.MstpLine;
import io.ferrule.testkit.ScriptedMaster;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.function.UnaryOperator;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The soak's site, on a computer that boots without the date and is then given wrong ones. */
class ClockIT {
  @RegisterExtension static final Gateway GATEWAY = new Gateway();

  private static final int CONSOLE = FreePort.next();
  private static final String HOURLY = "hourly/level";

  private final ScriptedMaster ringMaster = new ScriptedMaster(0, 1, 200);

  @Test
  void settingTheClockChangesNothingButTheTimesThatAreShown() throws Exception {
    try (FakeWallClock clock = new FakeWallClock(GATEWAY);
        FaultSoakSite site = new FaultSoakSite(GATEWAY, 1, UnaryOperator.identity());
        MstpLine ring = new MstpLine(ringMaster)) {
      addTheRest(ring);
      clock.set(1980);
      site.start();
      SiteDisruptions disruptions = new SiteDisruptions(site, 1);
      soon(() -> assertThat(point(HOURLY).get("quality").getAsString()).isEqualTo("good"));
      long hourlyRead = System.nanoTime();
      awaitShown(1980);

      for (int year : List.of(2045, 2001)) {
        clock.set(year);
        awaitShown(year);

        assertHourlyPointHasOnlyAgedSince(hourlyRead);
        site.awaitWorkSince(System.nanoTime());
        WorkerThreads workers = new WorkerThreads();
        site.lines.forEach(
            line -> workers.once(line.name(), () -> disruptions.kill(line.devices.get(0))));
        workers.once("files", () -> disruptions.mirror(site.devices.get(1)));
        workers.once("ring", this::awaitTokens);
        workers.finish();
        turnStale(disruptions);
        assertTheLogRolls();
        site.awaitWorkSince(System.nanoTime());
      }

      assertThat(site.statistics.violations()).isEmpty();
      assertThat(GATEWAY.logLines("\tat ")).as("stack traces in the gateway's log").isEmpty();
      assertThat(GATEWAY.stop()).isZero();
    }
  }

  /** The console, an MS/TP node, and a device whose next poll is an hour away. */
  private static void addTheRest(MstpLine ring) {
    int line = FreePort.next();
    OperatorBundle.addTo(GATEWAY);
    GATEWAY
        .console(CONSOLE)
        .configure("io.ferrule.port-ring", "device = " + ring.path())
        .configure(
            "io.ferrule.bacnet.server-ring",
            "port = ring",
            "mac = 1",
            "max.master = 1",
            "usage.timeout = 200ms",
            "instance = 100")
        .configure("io.ferrule.port-plant", "device = listen://127.0.0.1:" + line)
        .configure("io.ferrule.simulator.plc-plant", "port = plant")
        .configure("io.ferrule.port-hourly", "device = tcp://127.0.0.1:" + line)
        .table("hourly.csv", "name,address,type", "level,VW1000,int16")
        .configure(
            "io.ferrule.ppi-hourly",
            "port = hourly",
            "table = hourly.csv",
            "interval = 1h",
            "timeout = 20s",
            "stale = 2h");
  }

  /** Waits until the year shows in the log, and in the web console's traffic view. */
  private static void awaitShown(int year) {
    soon(
        () -> {
          command("insider", "log", "1", "what is the date?");
          assertThat(GATEWAY.logLines("what is the date?"))
              .last()
              .asString()
              .startsWith(year + "-");
        });
    soon(() -> assertThat(console("trace.json?port=tcp").output()).contains("\"" + year + "-"));
    assertThat(curl("admin:wrong password", "overview.json").output()).contains("401");
  }

  /** It was neither read again nor taken for stale. */
  private static void assertHourlyPointHasOnlyAgedSince(long read) {
    long millis = Duration.ofNanos(System.nanoTime() - read).toMillis();
    JsonObject point = point(HOURLY);
    assertThat(point.get("quality").getAsString()).isEqualTo("good");
    assertThat(point.get("age").getAsLong()).isBetween(millis, Duration.ofHours(1).toMillis());
  }

  private void awaitTokens() {
    int before = ringMaster.tokens();
    soon(() -> assertThat(ringMaster.tokens()).isGreaterThan(before + 5));
  }

  /** With its driver stopped, a value can only go stale. An update starts the driver again. */
  private static void turnStale(SiteDisruptions disruptions) throws IOException {
    command("insider", "stop", "io.ferrule.modbus.master");
    soon(() -> assertThat(point("meter2/polled0").get("quality").getAsString()).isEqualTo("stale"));
    disruptions.swap("modbus-master");
  }

  private static void assertTheLogRolls() throws IOException {
    command("insider", "log", "12", "x".repeat(100_000));
    assertThat(Files.size(GATEWAY.home().resolve("data/log/ferrule.log"))).isLessThan(1_200_000);
  }

  private static void command(String... words) throws IOException {
    ControlSocketClient.command(GATEWAY.home(), words).succeeded();
  }

  private static JsonObject point(String name) {
    return JsonParser.parseString(console("point.json?name=" + name).output())
        .getAsJsonObject()
        .getAsJsonObject("point");
  }

  private static ProgramResult console(String route) {
    return curl("admin:" + GATEWAY.read("etc/console.password").strip(), route).succeeded();
  }

  private static ProgramResult curl(String login, String route) {
    String url = "http://127.0.0.1:" + CONSOLE + "/system/console/ferrule/" + route;
    return Program.run("curl", "-sSf", "--noproxy", "*", "-u", login, url);
  }

  private static void soon(ThrowingRunnable assertion) {
    await().atMost(Program.PATIENCE).pollInSameThread().untilAsserted(assertion);
  }
}
