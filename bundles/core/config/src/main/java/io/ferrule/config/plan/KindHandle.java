package io.ferrule.config.plan;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.ferrule.api.config.Kind;
import io.ferrule.api.config.Kind.Role;
import io.ferrule.api.config.Memory;
import io.ferrule.api.config.Plan;
import io.ferrule.api.config.Settings;
import io.ferrule.config.support.MessageText;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Guards all calls to a {@link Kind} service. Once closed, it makes no more calls and keeps no
 * reference to the kind.
 */
public final class KindHandle {
  private static final Logger LOG = LoggerFactory.getLogger(KindHandle.class);

  /**
   * The wait is limited, because the call may itself be waiting for a lock that the closing thread
   * holds.
   */
  private static final long MOST_SECONDS_TO_LEAVE = 5;

  private final String pid;
  private final Role role;
  private final long bundle;
  private final ReadWriteLock calls = new ReentrantReadWriteLock();
  private volatile @Nullable Kind<?> kind;
  private volatile long changedAt = System.nanoTime();

  /** The kind's service has been unregistered. */
  public static final class GoneException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    GoneException() {
      super(null, null, false, false);
    }
  }

  /**
   * The kind threw an exception. Only the message is kept, because a stack trace would keep the
   * bundle's classes loaded.
   */
  public static final class CallFailedException extends Exception {
    private static final long serialVersionUID = 1L;

    CallFailedException(String message) {
      super(message, null, false, false);
    }
  }

  public KindHandle(Kind<?> kind, long bundle) {
    this.pid = kind.pid();
    this.role = kind.role();
    this.bundle = bundle;
    this.kind = kind;
  }

  public String pid() {
    return pid;
  }

  public Role role() {
    return role;
  }

  public long bundle() {
    return bundle;
  }

  public boolean isClosed() {
    return kind == null;
  }

  /**
   * Whether the kind belongs to that bundle, or was registered or unregistered since that
   * wall-clock time.
   */
  public boolean isTouchedBy(long bundleId, long sinceMillis) {
    // Counted back from now, since the clock may have been set meanwhile.
    long millisAgo = NANOSECONDS.toMillis(System.nanoTime() - changedAt);
    return bundle == bundleId || System.currentTimeMillis() - millisAgo >= sinceMillis;
  }

  public <T> T call(String what, Function<Kind<?>, T> call) throws CallFailedException {
    Lock lock = calls.readLock();
    if (isClosed() || !lock.tryLock()) {
      throw new GoneException();
    }
    try {
      Kind<?> present = kind;
      if (present == null) {
        throw new GoneException();
      }
      return guard(what, call, present);
    } finally {
      lock.unlock();
    }
  }

  public void run(Map<String, Plan> plans) throws CallFailedException {
    call("run", present -> runOwn(present, plans));
  }

  public Optional<Memory> memory(Settings settings) throws CallFailedException {
    return call("memory", present -> memoryOf(present, settings));
  }

  /** Blocks new calls, and waits for those in progress to return. */
  public void close() {
    changedAt = System.nanoTime();
    kind = null;
    try {
      if (calls.writeLock().tryLock(MOST_SECONDS_TO_LEAVE, SECONDS)) {
        calls.writeLock().unlock();
      } else {
        LOG.warn("{} is being stopped in the middle of a call that does not return", pid);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private <T> T guard(String what, Function<Kind<?>, T> call, Kind<?> present)
      throws CallFailedException {
    try {
      return call.apply(present);
    } catch (UncheckedIOException e) {
      throw new CallFailedException(
          MessageText.printable(pid + " failed in " + what + ": " + e.getMessage()));
    } catch (RuntimeException | Error e) {
      StackTraceElement[] trace = e.getStackTrace();
      String where = trace.length == 0 ? "" : " at " + trace[0];
      LOG.debug("{} failed in {}", pid, what, e);
      throw new CallFailedException(
          MessageText.printable(pid + " failed in " + what + ": " + e + where));
    }
  }

  private static <P extends Plan> Optional<Memory> memoryOf(Kind<P> kind, Settings settings) {
    try {
      return kind.memory(kind.plan(settings));
    } catch (IOException e) {
      throw new UncheckedIOException(e.getMessage(), e);
    }
  }

  // Every plan was made by this same kind.
  @SuppressWarnings("unchecked")
  private static <P extends Plan> boolean runOwn(Kind<P> kind, Map<String, Plan> plans) {
    kind.run((Map<String, P>) plans);
    return true;
  }
}
