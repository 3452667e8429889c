package io.ferrule.config;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Publishes a snapshot whenever the files or Config Admin have changed and come to rest. */
final class Watcher implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Watcher.class);
  private static final long SETTLING_MILLIS = 100;

  /** While a file is held open, or the configuration cannot be read. */
  private static final long STUCK_MILLIS = 500;

  /** Links and network drives give no events, so the files are also glanced at, this often. */
  private static final long IDLE_MILLIS = 900;

  private static final long IDLE_MILLIS_PER_FILE = 5;

  /** For what neither an event nor a glance shows. */
  private static final long LONGEST_UNSCANNED = MILLISECONDS.toNanos(60_000);

  /** How long a change waits for others under way, so that files saved together apply together. */
  private static final long MOST_HELD = MILLISECONDS.toNanos(700);

  private static final long MOST_AWAITED = MILLISECONDS.toNanos(5000);

  private final Home home;
  private final Etc etc;
  private final Admin admin;
  private final Sync sync;
  private final Consumer<Snapshot> listener;
  private final FolderEvents events;
  private final AtomicBoolean heard = new AtomicBoolean(true);
  private final AtomicBoolean poked = new AtomicBoolean(true);
  private final Worker worker = new Worker("ferrule-config-files");
  private boolean atRest;
  private long scannedAt;
  private boolean dirty;
  private long dirtySince;
  private String trouble = "";
  private volatile String published = "";

  Watcher(Home home, Etc etc, Admin admin, Sync sync, Consumer<Snapshot> listener) {
    this.home = home;
    this.etc = etc;
    this.admin = admin;
    this.sync = sync;
    this.listener = listener;
    this.events = new FolderEvents(home);
  }

  void start() {
    try {
      new Transaction(home).recover();
    } catch (IOException e) {
      LOG.error("{}: a change that was cut off cannot be finished: {}", home.etc(), Words.cause(e));
    }
    worker.start(this::tick);
    events.start(this::hear);
  }

  /** Has Config Admin read again; called on any thread. */
  void poke() {
    poked.set(true);
    worker.wake();
  }

  @Override
  public void close() {
    events.close();
    worker.close();
  }

  /** The digest of the latest snapshot. */
  String published() {
    return published;
  }

  /** Makes edits that were worked out from a snapshot, and publishes them as one. */
  synchronized void commit(Snapshot basis, Edits edits) throws IOException {
    awaitRest(edits);
    if (!basis.digest().equals(published)) {
      throw new Etc.Busy("the configuration");
    }
    etc.commit(edits);
    try {
      admin.giveWayTo(edits, home);
    } catch (IOException | IllegalStateException e) {
      LOG.warn("Config Admin has not followed a change of the files: {}", e.toString());
    }
    dirty = true;
    publish();
    worker.wake();
  }

  /**
   * FileInstall saves each file that it has read, mostly as it was, which should refuse nothing.
   */
  private synchronized void awaitRest(Edits edits) throws InterruptedIOException {
    long end = System.nanoTime() + MOST_AWAITED;
    while ((dirty || etc.unsettledOf(edits).isPresent())
        && System.nanoTime() - end < 0
        && !worker.isClosed()) {
      hear();
      try {
        wait(SETTLING_MILLIS);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new InterruptedIOException("interrupted");
      }
    }
  }

  private void hear() {
    heard.set(true);
    worker.wake();
  }

  /** Returns the milliseconds until it is next due. */
  private synchronized long tick() {
    long now = System.nanoTime();
    boolean changed = poked.getAndSet(false);
    if (heard.getAndSet(false) || isScanDue(now)) {
      atRest = false;
      scannedAt = now;
      events.renew();
      changed |= etc.cfgs().scan(now);
      changed |= etc.tables().scan(now);
      atRest = !etc.cfgs().isPending() && !etc.tables().isPending();
    }
    if (changed && !dirty) {
      dirty = true;
      dirtySince = now;
    }
    if (dirty && (!isSettling(now) || now - dirtySince >= MOST_HELD)) {
      publish();
    }
    if (atRest && !dirty) {
      return Math.max(
          IDLE_MILLIS, IDLE_MILLIS_PER_FILE * (etc.cfgs().size() + etc.tables().size()));
    }
    return isSettling(now) ? SETTLING_MILLIS : STUCK_MILLIS;
  }

  private boolean isScanDue(long now) {
    return !atRest
        || now - scannedAt >= LONGEST_UNSCANNED
        || !etc.cfgs().looksUnchanged()
        || !etc.tables().looksUnchanged();
  }

  private void publish() {
    String cause = etc.cfgs().fault();
    try {
      if (etc.cfgs().isListed()) {
        Snapshot snapshot = etc.snapshot(sync.sources());
        published = snapshot.digest();
        listener.accept(snapshot);
        dirty = false;
        cause = "";
      }
    } catch (IOException | IllegalStateException e) {
      cause = "Config Admin cannot be read: " + e;
    }
    if (!cause.isEmpty() && !cause.equals(trouble)) {
      LOG.warn("{}: {}; nothing changes until it can", home.etc(), cause);
    }
    trouble = cause;
  }

  private boolean isSettling(long now) {
    return etc.cfgs().isSettling(now) || etc.tables().isSettling(now);
  }
}
