package io.ferrule.points.database;

import io.ferrule.api.event.WriteRequest;
import io.ferrule.api.point.Write;
import io.ferrule.api.point.WriteResult;
import io.ferrule.points.state.DeviceState;
import io.ferrule.points.state.PointPriorities;
import io.ferrule.points.state.PointState;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * The writes of one call. They are sent in batches, one after another: consecutive writes to the
 * same device form one batch.
 */
final class WriteJob {
  private final String origin;
  private final List<Write> asked;
  private final long deadline;
  private final CompletableFuture<WriteResult> future = new CompletableFuture<>();
  private List<CheckedWrite> remaining = List.of();
  private PointPriorities.@Nullable SlotChange change;
  private int priority;
  private @Nullable PointState commanded;
  private boolean accepted;
  private long id;
  private boolean claimed;
  private boolean deferred;
  private int confirmed;
  private @Nullable WriteResult result;

  WriteJob(String origin, List<Write> asked, long deadline) {
    this.origin = origin;
    this.asked = asked;
    this.deadline = deadline;
  }

  static boolean wasSent(WriteResult result) {
    return switch (result.outcome()) {
      case CONFIRMED, REJECTED, UNKNOWN -> true;
      case NOT_WRITABLE, BAD_VALUE, BUSY, NOT_SENT -> false;
    };
  }

  String origin() {
    return origin;
  }

  List<Write> asked() {
    return asked;
  }

  long deadline() {
    return deadline;
  }

  CompletableFuture<WriteResult> future() {
    return future;
  }

  /** The priority of a command that may have to wait for its turn; else 0. */
  int priority() {
    return priority;
  }

  void priority(int slot) {
    priority = slot;
  }

  boolean accepted() {
    return accepted;
  }

  long id() {
    return id;
  }

  boolean claimed() {
    return claimed;
  }

  /** Whether it has ever had to wait for its turn. */
  boolean deferred() {
    return deferred;
  }

  void defer() {
    deferred = true;
  }

  /** Attaches a change of a priority slot, which is kept or dropped when the job ends. */
  void attachChange(PointState point, PointPriorities.SlotChange carried) {
    commanded = point;
    change = carried;
  }

  /** The point whose slot it changes. */
  @Nullable PointState commanded() {
    return commanded;
  }

  PointPriorities.@Nullable SlotChange change() {
    return change;
  }

  /** Whether it has come as far as changing a priority slot. */
  boolean changesSlot() {
    return change != null;
  }

  void accept(List<CheckedWrite> writes) {
    accepted = true;
    remaining = writes;
  }

  /** The writes that are not confirmed yet, beginning with the current batch. */
  List<CheckedWrite> remaining() {
    return remaining;
  }

  /**
   * Whether a reading of the point could be outdated by the rest of this job. A point on demand may
   * be the same memory as any other point of its device.
   */
  boolean mayChange(PointState state) {
    return !ended()
        && remaining.stream()
            .map(CheckedWrite::point)
            .anyMatch(
                target ->
                    target == state || (state.onDemand() && target.device() == state.device()));
  }

  DeviceState device() {
    return remaining.get(0).point().device();
  }

  List<CheckedWrite> batch() {
    DeviceState device = device();
    return remaining.stream().takeWhile(write -> write.point().device() == device).toList();
  }

  void beginBatch(long batchId) {
    id = batchId;
  }

  WriteRequest request() {
    List<Write> writes = batch().stream().map(CheckedWrite::forDriver).toList();
    return new WriteRequest(id, device().name(), writes, deadline);
  }

  void claim() {
    claimed = true;
    if (change != null) {
      change.sent();
    }
  }

  void confirmBatch() {
    int size = batch().size();
    remaining = remaining.subList(size, remaining.size());
    confirmed += size;
    claimed = false;
  }

  boolean ended() {
    return result != null;
  }

  boolean nothingSent() {
    return result != null ? !wasSent(result) : !claimed && confirmed == 0;
  }

  /** Ends the job with the result of its current batch, and returns the result of the whole job. */
  WriteResult end(WriteResult ofBatch) {
    WriteResult.Outcome outcome = ofBatch.outcome();
    boolean unknown = outcome == WriteResult.Outcome.UNKNOWN;
    boolean failed = outcome != WriteResult.Outcome.CONFIRMED;
    WriteResult whole = ofBatch;
    if (failed && confirmed > 0) {
      whole =
          new WriteResult(
              unknown ? outcome : WriteResult.Outcome.REJECTED,
              "%d of %d values were written, then: %s"
                  .formatted(confirmed, confirmed + remaining.size(), ofBatch.reason()));
    }
    if (change != null && failed) {
      change.drop(unknown);
    } else if (change != null) {
      change.keep();
    }
    result = whole;
    return whole;
  }
}
