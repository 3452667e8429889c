package io.ferrule.config.sync;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.ferrule.config.files.EtcFiles;
import io.ferrule.config.files.FileEdits;
import io.ferrule.config.files.FileTransaction;
import io.ferrule.config.files.FolderEvents;
import io.ferrule.config.files.HomeFolders;
import io.ferrule.config.model.ConfigSnapshot;
import io.ferrule.config.support.MessageText;
import io.ferrule.config.support.WorkerThread;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Watches the files and Config Admin, and publishes a snapshot whenever a change has settled. */
public final class ConfigWatcher implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ConfigWatcher.class);
  private static final long SETTLING_MILLIS = 100;

  /** The polling interval while a file is held open, or the configuration cannot be read. */
  private static final long STUCK_MILLIS = 500;

  /**
   * Symbolic links and network drives give no events, so times and sizes are also polled at this
   * interval.
   */
  private static final long IDLE_MILLIS = 900;

  private static final long IDLE_MILLIS_PER_FILE = 5;

  /**
   * The longest time between full scans, which find changes that neither events nor polling show.
   */
  private static final long LONGEST_UNSCANNED = MILLISECONDS.toNanos(60_000);

  /** How long a change waits for others under way, so that files saved together apply together. */
  private static final long MAX_BATCH_NANOS = MILLISECONDS.toNanos(700);

  private static final long MAX_COMMIT_WAIT_NANOS = MILLISECONDS.toNanos(5000);

  private final HomeFolders home;
  private final EtcFiles etc;
  private final ConfigAdminAdapter admin;
  private final ConfigSync sync;
  private final Consumer<ConfigSnapshot> listener;
  private final FolderEvents events;
  private final AtomicBoolean scanRequested = new AtomicBoolean(true);
  private final AtomicBoolean adminChanged = new AtomicBoolean(true);
  private final WorkerThread worker = new WorkerThread("ferrule-config-files");
  private boolean settled;
  private long scannedAt;
  private boolean dirty;
  private long dirtySince;
  private String trouble = "";
  private volatile String published = "";

  public ConfigWatcher(
      HomeFolders home,
      EtcFiles etc,
      ConfigAdminAdapter admin,
      ConfigSync sync,
      Consumer<ConfigSnapshot> listener) {
    this.home = home;
    this.etc = etc;
    this.admin = admin;
    this.sync = sync;
    this.listener = listener;
    this.events = new FolderEvents(home);
  }

  public void start() {
    try {
      new FileTransaction(home).recover();
    } catch (IOException e) {
      LOG.error(
          "{}: an interrupted change cannot be finished: {}", home.etc(), MessageText.cause(e));
    }
    worker.start(this::tick);
    events.start(this::requestScan);
  }

  /** Asks for Config Admin to be read again; called on any thread. */
  public void rereadConfigAdmin() {
    adminChanged.set(true);
    worker.wake();
  }

  @Override
  public void close() {
    events.close();
    worker.close();
  }

  /** The digest of the latest snapshot. */
  public String published() {
    return published;
  }

  /** Writes edits that were computed from a snapshot, and publishes them in one new snapshot. */
  public synchronized void commit(ConfigSnapshot basis, FileEdits edits) throws IOException {
    awaitSettled(edits);
    if (!basis.digest().equals(published)) {
      throw new EtcFiles.ConcurrentChangeException("the configuration");
    }
    etc.commit(edits);
    try {
      admin.deleteSupersededBy(edits, home);
    } catch (IOException | IllegalStateException e) {
      LOG.warn("Config Admin could not be updated after the files changed: {}", e.toString());
    }
    dirty = true;
    publish();
    worker.wake();
  }

  /**
   * Waits for the edited files to settle. FileInstall saves each file that it has read, usually
   * unchanged, and that must not cause a change to be refused.
   */
  private synchronized void awaitSettled(FileEdits edits) throws InterruptedIOException {
    long end = System.nanoTime() + MAX_COMMIT_WAIT_NANOS;
    while ((dirty || etc.unsettledOf(edits).isPresent())
        && System.nanoTime() - end < 0
        && !worker.isClosed()) {
      requestScan();
      try {
        wait(SETTLING_MILLIS);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new InterruptedIOException("interrupted");
      }
    }
  }

  private void requestScan() {
    scanRequested.set(true);
    worker.wake();
  }

  /** Returns the milliseconds until it is next due. */
  private synchronized long tick() {
    long now = System.nanoTime();
    boolean changed = adminChanged.getAndSet(false);
    if (scanRequested.getAndSet(false) || isScanDue(now)) {
      settled = false;
      scannedAt = now;
      events.renew();
      changed |= etc.cfgs().scan(now);
      changed |= etc.tables().scan(now);
      settled = !etc.cfgs().isPending() && !etc.tables().isPending();
    }
    if (changed && !dirty) {
      dirty = true;
      dirtySince = now;
    }
    if (dirty && (!isSettling(now) || now - dirtySince >= MAX_BATCH_NANOS)) {
      publish();
    }
    if (settled && !dirty) {
      return Math.max(
          IDLE_MILLIS, IDLE_MILLIS_PER_FILE * (etc.cfgs().size() + etc.tables().size()));
    }
    return isSettling(now) ? SETTLING_MILLIS : STUCK_MILLIS;
  }

  private boolean isScanDue(long now) {
    return !settled
        || now - scannedAt >= LONGEST_UNSCANNED
        || !etc.cfgs().looksUnchanged()
        || !etc.tables().looksUnchanged();
  }

  private void publish() {
    String cause = etc.cfgs().fault();
    try {
      if (etc.cfgs().isListed()) {
        ConfigSnapshot snapshot = etc.snapshot(sync.sources());
        published = snapshot.digest();
        listener.accept(snapshot);
        dirty = false;
        cause = "";
      }
    } catch (IOException | IllegalStateException e) {
      cause = "Config Admin cannot be read: " + e;
    }
    if (!cause.isEmpty() && !cause.equals(trouble)) {
      LOG.warn(
          "{}: {}; configuration changes are not applied until it can be read", home.etc(), cause);
    }
    trouble = cause;
  }

  private boolean isSettling(long now) {
    return etc.cfgs().isSettling(now) || etc.tables().isSettling(now);
  }
}
