package io.ferrule.config.run;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.ferrule.api.admin.Change;
import io.ferrule.api.admin.InstanceInfo;
import io.ferrule.api.admin.Preview;
import io.ferrule.api.config.Kind.Role;
import io.ferrule.config.admin.AdministrationService;
import io.ferrule.config.admin.LiveGatewayAccess;
import io.ferrule.config.command.InstanceStatusCommand;
import io.ferrule.config.command.SettledCommand;
import io.ferrule.config.files.EtcFiles;
import io.ferrule.config.files.FileEdits;
import io.ferrule.config.model.ConfigId;
import io.ferrule.config.model.ConfigSnapshot;
import io.ferrule.config.sync.ConfigAdminAdapter;
import io.ferrule.config.sync.ConfigWatcher;
import io.ferrule.config.sync.FakeConfigAdmin;
import io.ferrule.config.sync.TwoWaySync;
import io.ferrule.config.testing.FakeKind;
import io.ferrule.config.testing.TestHome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KindSupervisorTest {
  private static final ConditionFactory SOON =
      await().pollInterval(Duration.ofMillis(5)).atMost(Duration.ofSeconds(60));

  private TestHome site;
  private KindSupervisor supervisor;
  private ConfigWatcher watcher;
  private KindRunner meters;
  private AdministrationService administration;

  @BeforeEach
  void runThePlant(@TempDir Path folder) throws IOException {
    site = new TestHome(folder).withPlant();
    EtcFiles etc = new EtcFiles(site.home);
    etc.read();
    ConfigAdminAdapter admin = new FakeConfigAdmin().admin();
    supervisor = new KindSupervisor(site.home);
    watcher =
        new ConfigWatcher(
            site.home,
            etc,
            admin,
            new TwoWaySync(site.home, etc, admin, "", pid -> false),
            supervisor::accept);
    supervisor.add(site.ports, 1);
    meters = supervisor.add(site.meters, 2);
    supervisor.add(site.slaves, 3);
    supervisor.start(() -> {});
    watcher.start();
    administration =
        new AdministrationService(
            site.home, new LiveGatewayAccess(supervisor, watcher, Optional::empty));
    SOON.until(
        () ->
            supervisor.report().isPresent()
                && supervisor.runners().stream().allMatch(KindRunner::isDone));
  }

  @AfterEach
  void stop() {
    watcher.close();
    supervisor.close();
  }

  private List<String> settled(Duration patience) {
    return site.run(
        new SettledCommand(supervisor, id -> System.currentTimeMillis(), patience), "2");
  }

  private FakeKind swap(Consumer<FakeKind> fault) {
    FakeKind next = new FakeKind(TestHome.METER, Role.DEVICE);
    fault.accept(next);
    supervisor.remove(meters);
    supervisor.add(next, 2);
    return next;
  }

  @Test
  void aSwappedDriverGetsItsPlansWithoutAFileBeingReadAndNoOtherKindIsCalled() {
    watcher.close();
    FakeKind next = swap(kind -> {});
    assertThat(settled(Duration.ofSeconds(60))).containsExactly("exit 0");
    assertThat(next.running()).containsOnlyKeys("m1");
    assertThat(List.of(site.ports, site.meters, site.slaves))
        .allSatisfy(kind -> assertThat(kind.runs).hasSize(1));
  }

  @Test
  void aSwapHasNotSettledIfTheNewDriverRefusesWhatRan() {
    swap(kind -> kind.whenPlanning = settings -> settings.error("port", "no longer liked"));
    assertThat(settled(Duration.ofSeconds(60)))
        .containsExactly(
            "io.ferrule.meter-m1.cfg ran before, but is refused:",
            "io.ferrule.meter-m1.cfg:1: port: no longer liked",
            "exit 1");
  }

  @Test
  void aSwapHasNotSettledIfTheNewDriverFailsToRun() {
    swap(
        kind ->
            kind.whenRunning =
                () -> {
                  throw new NoClassDefFoundError("gone");
                });
    assertThat(String.join("\n", settled(Duration.ofSeconds(60))))
        .contains("failed in run", "gone")
        .endsWith("exit 1");
  }

  @Test
  void aSwapHasNotSettledIfNoDriverComes() {
    supervisor.remove(meters);
    SOON.until(() -> supervisor.report().orElseThrow().kinds().size() == 2);
    assertThat(settled(Duration.ZERO))
        .containsExactly(
            "io.ferrule.meter-m1.cfg ran before, but no bundle now offers io.ferrule.meter",
            "exit 1");
  }

  @Test
  void aKindThatHangsHoldsUpNoOther() throws IOException {
    CompletableFuture<Void> release = new CompletableFuture<>();
    site.meters.whenRunning = release::join;
    try {
      site.cfg("meter-m2", "port = field", "unit = 2").cfg("slave-s2", "port = scada", "unit = 2");
      SOON.until(() -> site.slaves.running().containsKey("s2"));
    } finally {
      release.complete(null);
    }
    SOON.until(() -> site.meters.running().containsKey("m2"));
  }

  @Test
  void aChangeOfSeveralFilesRunsAsOneBeforeApplyReturns() {
    Preview result =
        administration.apply(
            List.of(
                new Change.Delete(TestHome.METER, "m1"),
                new Change.SaveTable("new.csv", "volts".getBytes(UTF_8)),
                new Change.Add(TestHome.METER, "m2", Map.of("port", "field", "table", "new.csv"))),
            "",
            "test");
    assertThat(result.acceptable()).isTrue();
    assertThat(site.meters.runs).map(Map::keySet).containsExactly(Set.of("m1"), Set.of("m2"));
    assertThat(administration.overview().instances())
        .map(InstanceInfo::name)
        .containsExactly("field", "scada", "m2", "s1");
  }

  @Test
  void aFileThatSomeoneIsSavingIsNotOverwritten() throws IOException {
    watcher.close();
    site.cfg("port-field", "device = /dev/theirs");
    Preview result =
        administration.apply(
            List.of(new Change.Edit(TestHome.PORT, "field", Map.of("baud", "300"))), "", "test");
    assertThat(result.problems())
        .singleElement()
        .asString()
        .contains("is being changed by someone else");
    assertThat(site.cfgFile("port-field")).hasContent("device = /dev/theirs");
  }

  @Test
  void aFileThatHasJustBeenSavedAsItWasRefusesNoChange() throws IOException {
    Path file = site.cfgFile("port-field");
    Files.write(file, Files.readAllBytes(file));
    Preview result =
        administration.apply(
            List.of(new Change.Edit(TestHome.PORT, "field", Map.of("baud", "300"))), "", "test");
    assertThat(result.problems()).isEmpty();
    assertThat(file).content().contains("baud = 300");
  }

  @Test
  void aFileThatHasJustBeenSavedWithOtherKeysIsNotOverwritten() throws IOException {
    ConfigSnapshot basis = supervisor.report().orElseThrow().snapshot();
    site.cfg("port-field", "device = /dev/theirs");
    FileEdits edits =
        new FileEdits(Map.of(new ConfigId(TestHome.PORT, "field"), Optional.empty()), Map.of());
    assertThatThrownBy(() -> watcher.commit(basis, edits))
        .isInstanceOf(EtcFiles.ConcurrentChangeException.class);
    assertThat(site.cfgFile("port-field")).hasContent("device = /dev/theirs");
  }

  @Test
  void statusShowsWhatRunsAndWhatIsRefusedAsPlainText() throws IOException {
    site.cfg("port-scada", "baud = x").cfg("meter-m2", "unit = y");
    SOON.untilAsserted(
        () ->
            assertThat(site.run(new InstanceStatusCommand(administration)))
                .containsExactly(
                    "ROLE    NAME   KIND   STATE    CAUSE",
                    "port    field  port   warning  trouble?[2J at field",
                    "port    scada  port   warning  trouble?[2J at scada",
                    "device  m1     meter  warning  trouble?[2J at m1",
                    "device  m2     meter  refused  see below",
                    "server  s1     slave  warning  trouble?[2J at s1",
                    "",
                    "io.ferrule.port-scada.cfg is refused; its last good configuration runs instead",
                    "io.ferrule.port-scada.cfg:1: baud: expected a number, found x",
                    "io.ferrule.meter-m2.cfg:1: unit: expected a number, found y",
                    "exit 0"));
  }
}
