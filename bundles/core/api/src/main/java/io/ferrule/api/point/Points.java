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

  /** Whether the field reads a point only in answer to {@link #refresh}. */
  boolean readsOnDemand(String point);

  /** Whether a command to a point is on its way, or a write has yet to be read back. */
  boolean settling(String point);

  /**
   * Reads points at one instant, so that a device's reply is seen whole or not at all. A name that
   * no device has declared reads as {@link Quality#WAITING}.
   */
  List<Reading> read(List<String> points);

  /**
   * Has the field read those of the points that are on demand and older than their device's {@code
   * max.age}, and any that was written since it was last read, so that a master sees the effect of
   * its own write. Equal requests share one exchange.
   *
   * @return empty when all are fresh enough already. Otherwise it completes, on any thread, with
   *     the readings of all the points once the field has answered, failed or run out of time; a
   *     point that could not be refreshed is not good there
   */
  Optional<CompletionStage<List<Reading>>> refresh(List<String> points, Duration within);

  /** Prepares to read these points often, which may then cost less. */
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
   * within}. If any one is unacceptable, none is sent.
   *
   * @param origin who asked, for the log
   */
  PendingWrite write(List<Write> writes, String origin, Duration within);

  /**
   * Fills or, with null, frees one of a point's 16 priority slots; 1 is the highest. Only the value
   * that wins is written, and only when this call makes it win. Freeing the last slot writes a
   * release to a device that knows releases, and nothing to any other.
   */
  PendingWrite command(
      String point, int priority, @Nullable Value value, String origin, Duration within);

  /** A point's filled priority slots. */
  Map<Integer, Value> priorities(String point);
}
