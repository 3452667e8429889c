package io.ferrule.config;

import io.ferrule.api.config.Status;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;

/** The home of the gateway that we run in. */
final class LiveSite implements Site {
  private static final long MOST_NANOS_TO_APPLY = Duration.ofSeconds(10).toNanos();
  private static final long POLL_NANOS = Duration.ofMillis(5).toNanos();

  private final Supervisor supervisor;
  private final Watcher watcher;

  LiveSite(Supervisor supervisor, Watcher watcher) {
    this.supervisor = supervisor;
    this.watcher = watcher;
  }

  @Override
  public Report report() throws IOException {
    return supervisor
        .report()
        .orElseThrow(
            () ->
                new IOException(
                    "the gateway has not read its configuration yet; if this lasts, see its log"));
  }

  @Override
  public List<KindHandle> kinds() {
    return supervisor.runners().stream().map(Runner::kind).toList();
  }

  @Override
  public Status status(KindHandle kind, String name) {
    for (Runner runner : supervisor.runners()) {
      if (runner.kind().equals(kind) && !runner.failure().isEmpty()) {
        return Site.down(runner.failure());
      }
    }
    try {
      return kind.call("status", present -> Objects.requireNonNull(present.status(name)));
    } catch (KindHandle.Failed e) {
      return Site.down(String.valueOf(e.getMessage()));
    } catch (KindHandle.Gone e) {
      return Site.down("its bundle is not running");
    }
  }

  @Override
  public void commit(Snapshot basis, Edits edits) throws IOException {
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
        && supervisor.runners().stream().allMatch(Runner::isDone);
  }
}
