package io.ferrule.config.run;

import static io.ferrule.config.testing.TestHome.METER;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.ferrule.api.admin.DeviceTrial;
import io.ferrule.api.config.Problem;
import io.ferrule.api.config.Status;
import io.ferrule.api.event.Declaration;
import io.ferrule.api.event.Sample;
import io.ferrule.api.event.Samples;
import io.ferrule.api.point.PointInfo;
import io.ferrule.api.point.Quality;
import io.ferrule.api.point.Reading;
import io.ferrule.api.point.Value;
import io.ferrule.api.point.ValueType;
import io.ferrule.config.testing.TestHome;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DeviceTrialTest {
  private static final ConditionFactory SOON =
      await().pollInterval(Duration.ofMillis(5)).atMost(Duration.ofSeconds(60));
  private static final Map<String, String> NEW_PORT = Map.of("device", "/dev/c");

  private final AtomicLong clock = new AtomicLong();
  private TestHome site;
  private KindSupervisor supervisor;
  private DeviceTrial trial;

  @BeforeEach
  void runThePlant(@TempDir Path folder) throws IOException {
    site = new TestHome(folder).withPlant();
    supervisor = new KindSupervisor(site.home, clock::get);
    supervisor.add(site.ports, 1);
    supervisor.add(site.meters, 2);
    supervisor.add(site.slaves, 3);
    supervisor.accept(site.snapshot());
    supervisor.start(() -> {});
    SOON.until(() -> supervisor.runners().stream().allMatch(KindRunner::isDone));
    trial = supervisor.openTrial();
  }

  @AfterEach
  void stop() {
    supervisor.close();
  }

  private void run(Map<String, String> port, Map<String, String> keys, String table) {
    trial.run(port, METER, keys, table.getBytes(UTF_8));
    SOON.until(() -> supervisor.runners().stream().allMatch(KindRunner::isDone));
  }

  private void awaitOnlyTheSaved() {
    SOON.untilAsserted(
        () -> {
          assertThat(site.ports.running()).containsOnlyKeys("field", "scada");
          assertThat(site.meters.running()).containsOnlyKeys("m1");
        });
  }

  @Test
  void itRunsBesideTheSavedDevicesAndIsInNoFileOrReport() throws IOException {
    Map<String, String> files = site.files();
    Object saved = site.meters.running().get("m1");
    run(NEW_PORT, Map.of(), "volts");
    assertThat(site.meters.running()).containsOnlyKeys("m1", "preview:1");
    assertThat(site.meters.running().get("m1")).isSameAs(saved);
    assertThat(trial.state().points()).map(PointInfo::name).containsExactly("volts");
    assertThat(supervisor.report().orElseThrow().lastGood()).hasSize(4);
    assertThat(site.files()).isEqualTo(files);

    Object port = site.ports.running().get("preview:1");
    run(NEW_PORT, Map.of(), "amps");
    assertThat(site.ports.running().get("preview:1")).isNotNull().isSameAs(port);
    trial.close();
    awaitOnlyTheSaved();
  }

  @Test
  void itEndsByItselfWhenNobodyLooks() {
    run(NEW_PORT, Map.of(), "volts");
    assertThat(site.ports.running()).containsKey("preview:1");
    clock.set(DeviceTrial.IDLE_LIMIT.toNanos() + 1);
    awaitOnlyTheSaved();
    assertThat(trial.isOpen()).isFalse();
  }

  @Test
  void itTakesNoAddressOrLineOfASavedInstance() {
    run(Map.of(), Map.of("port", "field"), "volts");
    assertThat(trial.state().problems()).singleElement().asString().contains("unit 1", "taken");
    run(Map.of(), Map.of("port", "scada", "unit", "2"), "volts");
    assertThat(trial.state().problems()).singleElement().asString().contains("cannot be shared");
    run(Map.of("device", "/dev/a"), Map.of(), "volts");
    assertThat(trial.state().problems()).singleElement().asString().contains("already used");
    awaitOnlyTheSaved();
    run(Map.of(), Map.of("port", "field", "unit", "2"), "volts");
    assertThat(site.meters.running()).containsKey("preview:1");
  }

  @Test
  void itGivesWayToAPortThatIsSavedMeanwhile() throws IOException {
    run(NEW_PORT, Map.of(), "volts");
    supervisor.accept(site.cfg("port-roof", "device = /dev/c").snapshot());
    SOON.untilAsserted(
        () -> assertThat(site.ports.running()).containsOnlyKeys("field", "scada", "roof"));
    assertThat(trial.state().status().state()).isEqualTo(Status.State.DOWN);
  }

  @Test
  void aBadTableOpensNothingAndNamesItsRow() {
    run(NEW_PORT, Map.of(), "volts\nbad");
    assertThat(trial.state().problems()).map(Problem::line).containsExactly(2);
    awaitOnlyTheSaved();
  }

  @Test
  void aServerIsNeverRun() {
    trial.run(NEW_PORT, TestHome.SLAVE, Map.of(), new byte[0]);
    assertThat(trial.state().problems()).singleElement().asString().contains("has a device with");
    assertThat(site.slaves.running()).containsOnlyKeys("s1");
  }

  @Test
  void theOlderOfTwoKeepsThePort() throws IOException {
    run(NEW_PORT, Map.of(), "volts");
    trial = supervisor.openTrial();
    run(NEW_PORT, Map.of(), "volts");
    assertThat(trial.state().problems()).singleElement().asString().contains("another preview");
    assertThat(site.ports.running()).containsOnlyKeys("field", "scada", "preview:1");
  }

  @Test
  void aFifthIsRefused() throws IOException {
    for (int more = 0; more < 3; more++) {
      supervisor.openTrial();
    }
    assertThatThrownBy(supervisor::openTrial).hasMessageContaining("4 previews are open");
  }

  @Test
  void aValueIsGoodOnlyWhileItIsFreshAndItsDeviceAnswers() {
    List<PointInfo> points = List.of(PointInfo.readOnly("volts", ValueType.REAL, "R0", "V", ""));
    Declaration.Point volts = new Declaration.Point(points.get(0), false, Duration.ofNanos(10));
    Status up = new Status(Status.State.OK, "", Map.of());
    TrialReadings readings = new TrialReadings();
    readings.accept(
        new Declaration("d", "", "", List.of(volts), Duration.ZERO, Duration.ZERO, false));
    readings.accept(new Samples("d", 0, 1, List.of(Sample.good("volts", new Value.Real(230), ""))));
    assertThat(readings.of(points, up, 11)).map(Reading::quality).containsExactly(Quality.GOOD);
    assertThat(readings.of(points, up, 12)).map(Reading::quality).containsExactly(Quality.STALE);
    assertThat(readings.of(points, new Status(Status.State.DOWN, "", Map.of()), 2))
        .map(Reading::quality)
        .containsExactly(Quality.OFFLINE);
  }
}
