package io.ferrule.api.point;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ProviderType;

/** The point database. Names are {@code device/name}. No method waits for a device. */
@ProviderType
public interface Points {

  /** The declared devices, sorted by name. */
  List<String> devices();

  /** A device's points in its table's order, then its status points. */
  List<PointInfo> pointsOf(String device);

  /** The name of a device's port; empty if it has none or is not declared. */
  String portOf(String device);

  Optional<PointInfo> info(String point);

  /** Whether a point is read from its device only in answer to {@link #refresh}. */
  boolean readsOnDemand(String point);

  /**
   * Whether a command to a point is still in progress, or a write to it has not been read back yet.
   * A command does not count while a reading from before it differs from the winning value.
   */
  boolean settling(String point);

  /**
   * Returns the stored readings of points, all from the same instant, so that a device's reply is
   * seen whole or not at all. A name that no device has declared reads as {@link Quality#WAITING}.
   */
  List<Reading> read(List<String> points);

  /**
   * Reads points from their devices if they are on demand and older than their device's {@code
   * max.age}. The on-demand points of one device always come from one reading. It also reads any
   * point that was written since it was last read, so that a master sees the effect of its own
   * write. Equal requests share one exchange.
   *
   * @return empty if {@link #read} can serve the points as they are. Otherwise a stage that
   *     completes, on any thread, with the readings of all the points once the devices have
   *     answered, failed or timed out. A point that could not be refreshed is not good in those
   *     readings
   */
  Optional<CompletionStage<List<Reading>>> refresh(List<String> points, Duration within);

  /** Prepares a list of points for repeated reading, which can be faster than {@link #read}. */
  default Selection select(List<String> points) {
    List<String> names = List.copyOf(points);
    return new Selection() {
      @Override
      public List<Reading> read() {
        return Points.this.read(names);
      }

      @Override
      public Optional<CompletionStage<List<Reading>>> refresh(Duration within) {
        return Points.this.refresh(names, within);
      }
    };
  }

  /**
   * Sends values to the field in the order given, at most once, and never later than {@code
   * within}. If any one is unacceptable, none is sent. A row that makes the newest value wait for
   * its turn adds its time between writes to {@code within}.
   *
   * @param origin who asked, for the log
   */
  PendingWrite write(List<Write> writes, String origin, Duration within);

  /**
   * Sets one of a point's 16 priority slots, or frees it if the value is null; 1 is the highest
   * priority. The slot changes only if the outcome is confirmed. Only the winning value is written:
   * if this call decides it, or if the device is not known to have it. With no slot filled, that is
   * the point's {@link #relinquishDefault}; without one it is a release for a device that supports
   * releases, and nothing for other devices.
   */
  PendingWrite command(
      String point, int priority, @Nullable Value value, String origin, Duration within);

  /** A point's filled priority slots. */
  Map<Integer, Value> priorities(String point);

  /** What is written when the point's last priority slot is freed, whoever frees it. */
  default Optional<Value> relinquishDefault(String point) {
    return Optional.empty();
  }

  /**
   * Replaces the relinquish defaults that this owner has set. It writes nothing.
   *
   * @param owner such as a server's factory PID; where two differ, the first by name wins
   */
  default void setRelinquishDefaults(String owner, Map<String, Value> byPoint) {}

  /** Whether a {@link Write} without a value can release the gateway's command in the device. */
  default boolean releases(String point) {
    return false;
  }

  /** Whether it is no fault if the point reads back another value than was written. */
  default boolean toleratesReadBack(String point) {
    return false;
  }

  /**
   * Whether the device has confirmed the point's winning value, or with no slot filled its {@link
   * #relinquishDefault}, and no write can have replaced that since. False after a restart. For a
   * write-only point, this is all that is known of its value.
   */
  default boolean winnerConfirmed(String point) {
    return !priorities(point).isEmpty();
  }
}
