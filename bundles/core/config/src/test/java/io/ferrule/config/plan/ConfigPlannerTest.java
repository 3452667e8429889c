package io.ferrule.config.plan;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.config.Plan;
import io.ferrule.api.event.Declaration;
import io.ferrule.api.point.PointInfo;
import io.ferrule.config.command.InstanceStatusCommand;
import io.ferrule.config.run.LastGoodStore;
import io.ferrule.config.testing.FakeKind;
import io.ferrule.config.testing.TestHome;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConfigPlannerTest {
  private TestHome site;
  private ConfigPlanner planner;
  private PlanReport report;

  @BeforeEach
  void runThePlant(@TempDir Path folder) throws IOException {
    site = new TestHome(folder).withPlant().runOnce();
    restart();
  }

  @Test
  void aDisabledDeviceOrServerIsCheckedButRunsNothingAndClaimsNothing() throws IOException {
    site.cfg("meter-m1", "port = field", "table = meter.csv", "enabled = false");
    site.cfg("meter-m2", "port = field", "table = meter.csv");
    site.cfg("slave-s1", "port = gone", "table = scada.csv", "Enabled = No");
    plan();
    assertThat(running("m1")).isNull();
    assertThat(running("s1")).isNull();
    assertThat(running("m2")).isNotNull();
    assertThat(problems()).singleElement().asString().contains("no port is called \"gone\"");
    assertThat(planner.disabledDevices().disabled())
        .singleElement()
        .satisfies(
            device -> {
              assertThat(device.source()).isEqualTo("field unit 1");
              assertThat(device.points()).hasSize(2);
            });
    assertThat(site.run(new InstanceStatusCommand(site.administration())))
        .anyMatch(line -> line.matches("device +m1 +meter +disabled .*"));
  }

  @Test
  void aDeviceStaysDisabledIfItsAddressIsTakenOrItsEditIsRefused() throws IOException {
    site.cfg("meter-m1", "port = field", "enabled = false").cfg("meter-m2", "port = field");
    plan();
    site.cfg("meter-m1", "port = field", "enabled = maybe");
    plan();
    assertThat(problems()).anyMatch(problem -> problem.contains("enabled: expected true or false"));
    site.cfg("meter-m1", "port = field");
    plan();
    assertThat(running("m1")).isNull();
    assertThat(planner.disabledDevices().disabled()).hasSize(1);
    site.cfg("meter-m2", "port = field", "enabled = false");
    plan();
    assertThat(running("m1")).isNotNull();
    assertThat(planner.disabledDevices().disabled()).map(Declaration::device).containsExactly("m2");
  }

  @Test
  void aPortCannotBeDisabled() throws IOException {
    site.cfg("port-field", "device = /dev/a", "enabled = false");
    plan();
    assertThat(problems()).singleElement().asString().contains("enabled: unknown key");
  }

  private void restart() {
    planner = new ConfigPlanner(site.home, new LastGoodStore(site.home.lastGood()).all());
    plan();
  }

  private void plan() {
    report = planner.planAndReport(site.snapshot(), site.kinds);
  }

  private FakeKind.FakePlan running(String name) {
    Map<String, Plan> all = new HashMap<>();
    site.kinds.forEach(kind -> all.putAll(planner.plansOf(kind)));
    return (FakeKind.FakePlan) all.get(name);
  }

  private List<String> problems() {
    return site.brief(report.rows().stream().flatMap(row -> row.problems().stream()).toList());
  }

  @Test
  void aChangeDisturbsOnlyWhatItNames() throws IOException {
    List<Plan> others = List.of(running("scada"), running("m1"), running("s1"));
    site.cfg("port-field", "device = /dev/a", "baud = 19200");
    plan();
    assertThat(running("field").number()).isEqualTo(19200);
    assertThat(List.<Plan>of(running("scada"), running("m1"), running("s1")))
        .usingElementComparator((a, b) -> a == b ? 0 : 1)
        .containsExactlyElementsOf(others);
  }

  @Test
  void aCommentOrASpelledOutDefaultDisturbsNothing() throws IOException {
    Plan port = running("field");
    Plan meter = running("m1");
    site.cfg("port-field", "BAUD = 9600", "device = /dev/a")
        .table("meter.csv", "# new", "power", "energy");
    plan();
    assertThat(running("field")).isSameAs(port);
    assertThat(running("m1")).isSameAs(meter);
  }

  @Test
  void aBadKeyAndABadTableLeaveTheLastGoodOnesRunningAlsoAfterARestart() throws IOException {
    Plan meter = running("m1");
    site.cfg("port-field", "device = /dev/a", "baud = fast").table("meter.csv", "volts", "bad");
    plan();
    assertThat(running("m1")).isSameAs(meter);
    site.runOnce();
    restart();
    assertThat(running("field").number()).isEqualTo(9600);
    assertThat(running("m1").points()).map(PointInfo::name).containsExactly("power", "energy");
    assertThat(problems())
        .containsExactly(
            "tables/meter.csv:2: address: no good",
            "io.ferrule.port-field.cfg:2: baud: expected a number, found fast");
  }

  @Test
  void aDamagedLastGoodFileCostsOnlyItself() throws IOException {
    try (DirectoryStream<Path> kept = Files.newDirectoryStream(site.home.lastGood(), "*field*")) {
      Path file = kept.iterator().next();
      byte[] bytes = Files.readAllBytes(file);
      bytes[bytes.length - 6] ^= 1;
      Files.write(file, bytes);
    }
    site.cfg("port-field", "?").cfg("port-scada", "?");
    restart();
    assertThat(running("field")).isNull();
    assertThat(running("scada").resource()).contains("/dev/b");
  }

  @Test
  void whatWasDeletedDoesNotComeBackWithABadFile() throws IOException {
    Files.delete(site.cfgFile("meter-m1"));
    site.runOnce().cfg("meter-m1", "unit = x");
    restart();
    assertThat(running("m1")).isNull();
  }

  @Test
  void whoeverHoldsAPortKeepsItAgainstANewcomerThatSortsFirst() throws IOException {
    site.cfg("meter-a", "port = scada")
        .cfg("meter-b", "port = field")
        .cfg("port-a", "device = /dev/a")
        .cfg("meter-c", "port = field", "unit = 2", "framing = ascii");
    restart();
    assertThat(report.rows())
        .filteredOn(PlanReport.InstanceReport::runs)
        .map(row -> row.id().name())
        .containsExactly("m1", "field", "scada", "s1");
    assertThat(problems())
        .containsExactly(
            "io.ferrule.meter-a.cfg:1: port: \"scada\" is used for io.ferrule.slave by io.ferrule.slave-s1.cfg, and cannot be shared with this io.ferrule.meter; give each its own port",
            "io.ferrule.meter-b.cfg:1: port: unit 1 on \"field\" is taken by io.ferrule.meter-m1.cfg; give each its own address",
            "io.ferrule.meter-c.cfg:3: framing: must be the same for all on port \"field\", and io.ferrule.meter-m1.cfg has \"rtu\"",
            "io.ferrule.port-a.cfg:1: device: /dev/a is already used by io.ferrule.port-field.cfg");
  }

  @Test
  void aBridgeRunsOnlyIfItsLineCarriesItsProtocol() throws IOException {
    site.cfg("port-a", "device = /dev/x")
        .cfg("port-b", "device = /dev/y")
        .cfg("slave-a", "port = a", "line = scada")
        .cfg("slave-b", "port = b", "line = field");
    restart();
    assertThat(report.rows())
        .filteredOn(row -> !row.runs())
        .map(row -> row.id().fileName())
        .containsExactly("io.ferrule.slave-a.cfg");
    assertThat(problems())
        .singleElement()
        .asString()
        .contains("line: \"scada\" is used for io.ferrule.slave by");
  }

  @Test
  void twoPortsCanTradeTheirDevicesOneFileAtATime() throws IOException {
    site.cfg("port-field", "device = /dev/b");
    plan();
    assertThat(running("field").resource()).contains("/dev/a");
    site.cfg("port-scada", "device = /dev/a");
    plan();
    assertThat(running("field").resource()).contains("/dev/b");
    assertThat(running("scada").resource()).contains("/dev/a");
  }

  @Test
  void aDriverThatIsAwayKeepsItsPort() throws IOException {
    site.kinds.remove(1);
    site.cfg("slave-thief", "port = field");
    plan();
    assertThat(running("thief")).isNull();
    site.kinds.add(new KindHandle(site.meters, 2));
    plan();
    assertThat(running("m1")).isNotNull();
  }

  @Test
  void aKindThatThrowsCostsOnlyItsOwnChange() throws IOException {
    site.meters.whenPlanning =
        settings -> {
          throw new IllegalStateException("oops");
        };
    site.cfg("meter-m1", "port = field", "unit = 5").cfg("port-field", "device = /dev/c");
    plan();
    assertThat(running("m1").number()).isEqualTo(1);
    assertThat(running("field").resource()).contains("/dev/c");
    assertThat(problems()).singleElement().asString().contains("failed in plan", "oops");
  }
}
