package io.ferrule.console.setup;

import io.ferrule.api.admin.DeviceTrial;
import io.ferrule.api.config.AddressScan;
import io.ferrule.api.config.Discovered;
import io.ferrule.api.config.Discovery;
import io.ferrule.console.config.SpreadsheetCsv;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** One page's trial, with the scan or discovery that runs in it. Thread-safe. */
final class TrialSession {
  private static final int MAX_FOUND = 300;

  private final DeviceTrial trial;
  private volatile String port = "";
  private volatile @Nullable RunningScan scan;
  private volatile Discovery.@Nullable Search search;

  TrialSession(DeviceTrial trial) {
    this.trial = trial;
  }

  record FoundDevice(Map<String, String> keys, String text) {}

  record ScanState(boolean running, int done, int total, List<FoundDevice> found, String failure) {}

  record DiscoveryState(
      boolean running, String progress, String table, List<String> notes, String failure) {}

  DeviceTrial trial() {
    return trial;
  }

  /** The trial's own port, or the saved one that it uses. */
  String port() {
    return port;
  }

  synchronized void run(
      Map<String, String> own, String pid, Map<String, String> keys, byte[] table) {
    cancel();
    scan = null;
    search = null;
    port = own.isEmpty() ? keys.getOrDefault("port", "") : trial.name();
    trial.run(own, pid, keys, table);
  }

  synchronized void scan(AddressScan driver, Map<String, String> keys) {
    cancel();
    RunningScan started = new RunningScan(driver, port, keys);
    scan = started;
    started.thread.setDaemon(true);
    started.thread.start();
  }

  synchronized void discover(Discovery driver) {
    search = driver.discover(trial.name());
  }

  synchronized void cancel() {
    Optional.ofNullable(scan).ifPresent(running -> running.thread.interrupt());
    Optional.ofNullable(search).ifPresent(Discovery.Search::cancel);
  }

  void close() {
    cancel();
    trial.close();
  }

  Optional<ScanState> scanState() {
    return Optional.ofNullable(scan)
        .map(
            it ->
                new ScanState(
                    it.thread.isAlive(), it.done, it.total, List.copyOf(it.found), it.failure));
  }

  Optional<DiscoveryState> discoveryState() {
    return Optional.ofNullable(search).map(TrialSession::stateOf);
  }

  private static DiscoveryState stateOf(Discovery.Search search) {
    Discovered found = search.result().toCompletableFuture().getNow(null);
    if (found == null) {
      return new DiscoveryState(true, search.progress(), "", List.of(), "");
    }
    String table =
        found.rows().isEmpty() ? "" : SpreadsheetCsv.format(found.columns(), found.rows());
    return new DiscoveryState(false, "", table, found.notes(), found.failure());
  }

  /** It stops with the trial, so it does not outlast a page that was left. */
  private final class RunningScan implements AddressScan.Listener {
    final Thread thread;
    final List<FoundDevice> found = new CopyOnWriteArrayList<>();
    volatile int done;
    volatile int total;
    volatile String failure = "";

    RunningScan(AddressScan driver, String scanned, Map<String, String> keys) {
      thread = new Thread(() -> run(driver, scanned, keys), "ferrule-console-scan");
    }

    private void run(AddressScan driver, String scanned, Map<String, String> keys) {
      try {
        driver.scan(scanned, keys, this);
      } catch (IOException e) {
        failure = String.valueOf(e.getMessage());
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }

    @Override
    public void found(Map<String, String> keys, String text) {
      found.add(new FoundDevice(keys, text));
    }

    @Override
    public boolean progress(int tried, int all) {
      done = tried;
      total = all;
      return trial.isOpen() && found.size() < MAX_FOUND && !thread.isInterrupted();
    }
  }
}
