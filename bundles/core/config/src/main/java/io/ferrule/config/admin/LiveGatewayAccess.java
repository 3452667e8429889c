package io.ferrule.config.admin;

import io.ferrule.api.admin.DeviceTrial;
import io.ferrule.api.config.Problem;
import io.ferrule.api.config.Problem.Severity;
import io.ferrule.api.config.Status;
import io.ferrule.config.files.FileEdits;
import io.ferrule.config.model.ConfigSnapshot;
import io.ferrule.config.plan.KindHandle;
import io.ferrule.config.plan.PlanReport;
import io.ferrule.config.run.KindRunner;
import io.ferrule.config.run.KindSupervisor;
import io.ferrule.config.sync.ConfigWatcher;
import io.ferrule.internal.update.BundleUpdates;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;

/** Access to the configuration of the running gateway. */
public final class LiveGatewayAccess implements GatewayAccess {
  private static final long MOST_NANOS_TO_APPLY = Duration.ofSeconds(10).toNanos();
  private static final long POLL_NANOS = Duration.ofMillis(5).toNanos();

  private final KindSupervisor supervisor;
  private final ConfigWatcher watcher;
  private final Supplier<Optional<BundleUpdates>> updater;

  public LiveGatewayAccess(
      KindSupervisor supervisor, ConfigWatcher watcher, Supplier<Optional<BundleUpdates>> updater) {
    this.supervisor = supervisor;
    this.watcher = watcher;
    this.updater = updater;
  }

  @Override
  public PlanReport report() throws IOException {
    return supervisor
        .report()
        .orElseThrow(
            () ->
                new IOException(
                    "the gateway has not read its configuration yet; if this lasts, see its log"));
  }

  @Override
  public List<KindHandle> kinds() {
    return supervisor.runners().stream().map(KindRunner::kind).toList();
  }

  @Override
  public Status status(KindHandle kind, String name) {
    for (KindRunner runner : supervisor.runners()) {
      if (runner.kind().equals(kind) && !runner.failure().isEmpty()) {
        return GatewayAccess.down(runner.failure());
      }
    }
    try {
      return kind.call("status", present -> Objects.requireNonNull(present.status(name)));
    } catch (KindHandle.CallFailedException e) {
      return GatewayAccess.down(String.valueOf(e.getMessage()));
    } catch (KindHandle.GoneException e) {
      return GatewayAccess.down("its bundle is not running");
    }
  }

  @Override
  public DeviceTrial openTrial() throws IOException {
    return supervisor.openTrial();
  }

  @Override
  public List<Problem> bundleProblems() {
    return updater.get().map(BundleUpdates::problems).orElse(List.of()).stream()
        .map(
            it ->
                new Problem(
                    it.down() ? Severity.ERROR : Severity.WARNING, it.bundle(), 0, it.message()))
        .toList();
  }

  @Override
  public void commit(ConfigSnapshot basis, FileEdits edits) throws IOException {
    watcher.commit(basis, edits);
    long end = System.nanoTime() + MOST_NANOS_TO_APPLY;
    boolean interrupted = false;
    while (!hasCaughtUp() && System.nanoTime() - end < 0) {
      interrupted |= Thread.interrupted();
      LockSupport.parkNanos(POLL_NANOS);
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private boolean hasCaughtUp() throws IOException {
    return report().snapshot().digest().equals(watcher.published())
        && supervisor.runners().stream().allMatch(KindRunner::isDone);
  }
}
