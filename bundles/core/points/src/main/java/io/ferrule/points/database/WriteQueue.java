package io.ferrule.points.database;

import io.ferrule.api.event.WriteDone;
import io.ferrule.api.point.Value;
import io.ferrule.api.point.Write;
import io.ferrule.api.point.WriteResult;
import io.ferrule.api.point.WriteResult.Outcome;
import io.ferrule.points.state.DeviceState;
import io.ferrule.points.state.PointDirectory;
import io.ferrule.points.state.PointPriorities;
import io.ferrule.points.state.PointState;
import io.ferrule.points.state.RelinquishDefaults;
import io.ferrule.points.store.SlotStore;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.LongSupplier;

/**
 * Holds each write from its check until its outcome. Writes wait here, so that they survive a
 * driver's update.
 */
final class WriteQueue {
  static final int MAX_PER_DEVICE = 64;
  static final int MAX_WRITES = 1024;
  private static final int MAX_VALUES = 4096;
  private static final String CHANGED = " was changed or deleted while the write waited";
  private static final String HELD_TOO_LONG = "an earlier command to the point took too long";

  /** How long after its deadline a driver may take to report a write that it has sent. */
  private static final long GRACE = Duration.ofSeconds(30).toNanos();

  private final PointDirectory directory;
  private final RefreshQueue refreshes;
  private final MessageOutbox outbox;
  private final WriteLog log;
  private final LongSupplier ids;
  private final SlotStore store;
  private final RelinquishDefaults defaults;

  /**
   * The running jobs by the id of their current batch, in the order in which the batches were first
   * sent.
   */
  private final Map<Long, WriteJob> jobs = new LinkedHashMap<>();

  /**
   * Commands that came while another to the same point was under way, oldest first. What one of
   * them has to send depends on how that ends.
   */
  private final Map<WriteJob, HeldCommand> held = new LinkedHashMap<>();

  private final WriteTurns turns;
  private boolean closed;

  private record HeldCommand(PointState point, int priority) {}

  WriteQueue(
      PointDirectory directory,
      RefreshQueue refreshes,
      MessageOutbox outbox,
      WriteLog log,
      LongSupplier ids,
      SlotStore store,
      RelinquishDefaults defaults) {
    this.directory = directory;
    this.refreshes = refreshes;
    this.outbox = outbox;
    this.log = log;
    this.ids = ids;
    this.store = store;
    this.defaults = defaults;
    turns = new WriteTurns(jobs.values(), outbox);
  }

  WriteTurns turns() {
    return turns;
  }

  void write(WriteJob job, long now) {
    try {
      if (job.asked().isEmpty() || job.asked().size() > MAX_VALUES) {
        throw new WriteRefusedException(
            Outcome.BAD_VALUE, "a write has from 1 to " + MAX_VALUES + " values");
      }
      List<CheckedWrite> checked = new ArrayList<>();
      for (Write write : job.asked()) {
        checked.add(
            CheckedWrite.of(CheckedWrite.writable(directory, write.point()), write.value()));
      }
      List<WriteJob> older =
          turns.replaceableBy(checked.stream().map(CheckedWrite::point).toList());
      admit(job, checked, now);
      older.stream()
          .filter(each -> !each.changesSlot())
          .forEach(each -> abandon(each, WriteTurns.REPLACED, now));
    } catch (WriteRefusedException refusal) {
      end(job, refusal.result(), now);
    }
  }

  void command(WriteJob job, int priority, long now) {
    try {
      Write asked = job.asked().get(0);
      PointState state = CheckedWrite.writable(directory, asked.point());
      if (priority < 1 || priority > PointPriorities.LOWEST) {
        throw new WriteRefusedException(
            Outcome.BAD_VALUE, "a priority is from 1 to " + PointPriorities.LOWEST);
      }
      checkOpen();
      if (store.awaitingPort().contains(state.device().name())) {
        throw new WriteRefusedException(
            Outcome.NOT_SENT, "the port of " + state.device().name() + " is not running yet");
      }
      Value value = asked.value() == null ? null : CheckedWrite.of(state, asked.value()).value();
      if (WriteTurns.sendsLatest(state)) {
        replaceWaitingCommands(job, state, priority, now);
      }
      if (state.device().commandPending(state)) {
        checkRoom(state.device());
        job.accept(List.of());
        held.put(job, new HeldCommand(state, priority));
        return;
      }
      PointPriorities priorities = state.device().priorities(state);
      PointPriorities.SlotChange change =
          priorities.change(priority, value, defaults.of(asked.point()).orElse(null));
      job.attachChange(state, change);
      Value winner = change.winner();
      boolean due =
          change.decides()
              || !change.winnerDelivered()
              || (winner != null && state.readsOtherThan(winner));
      if (due && (winner != null || state.device().releases())) {
        admit(job, List.of(CheckedWrite.of(state, winner)), now);
      } else {
        job.accept(List.of());
        complete(
            job,
            job.end(WriteResult.CONFIRMED),
            "priority slot updated; nothing to send to the device",
            now);
      }
    } catch (WriteRefusedException refusal) {
      end(job, refusal.result(), now);
    }
  }

  /**
   * A command takes the place of an unsent one at its priority, and a value that of a lower one.
   */
  private void replaceWaitingCommands(WriteJob job, PointState state, int priority, long now) {
    job.priority(priority);
    for (WriteJob older : List.copyOf(held.keySet())) {
      if (new HeldCommand(state, priority).equals(held.get(older))) {
        abandon(older, WriteTurns.REPLACED, now);
      }
    }
    boolean releases = job.asked().get(0).value() == null;
    for (WriteJob older : turns.replaceableBy(List.of(state))) {
      // A waiting release is never replaced by another priority: its slot must still be freed.
      boolean outranked =
          !releases && older.priority() > priority && older.asked().get(0).value() != null;
      if (older.priority() == priority || outranked) {
        abandon(older, WriteTurns.REPLACED, now);
      }
    }
  }

  /** The device of a batch that is running; empty if there is no such batch. */
  Optional<String> deviceOf(long id) {
    return Optional.ofNullable(jobs.get(id)).map(job -> job.device().name());
  }

  boolean claim(long id, long now) {
    WriteJob job = jobs.get(id);
    if (job == null || job.claimed() || now - job.deadline() >= 0) {
      return false;
    }
    job.claim();
    markWritten(job, now, false);
    return true;
  }

  void done(WriteDone done, long now) {
    WriteJob job = jobs.get(done.id());
    if (job == null || (!job.claimed() && WriteJob.wasSent(done.result()))) {
      return;
    }
    Outcome outcome = done.result().outcome();
    if (outcome == Outcome.CONFIRMED || outcome == Outcome.REJECTED) {
      job.device().health().replied(now);
    }
    if (outcome != Outcome.CONFIRMED || job.batch().size() == job.remaining().size()) {
      end(job, done.result(), now);
      return;
    }
    jobs.remove(job.id());
    markWritten(job, now, true);
    job.confirmBatch();
    if (valid(job)) {
      beginBatch(job);
    } else {
      abandon(job, changed(job), now);
    }
  }

  boolean withdraw(WriteJob job, long now) {
    if (!job.ended() && job.nothingSent()) {
      abandon(job, "it was withdrawn", now);
    }
    return job.nothingSent();
  }

  /** After a declaration or a roster: ends the writes that no longer suit their points. */
  void recheck(long now) {
    for (WriteJob job : List.copyOf(jobs.values())) {
      if (job.claimed() ? directory.device(job.device().name()) == null : !valid(job)) {
        abandon(job, job.claimed() ? "its device was deleted" : changed(job), now);
      }
    }
    resumeHeld(now);
  }

  void resend(String device) {
    for (WriteJob job : jobs.values()) {
      if (!job.claimed() && !turns.isWaiting(job) && job.device().name().equals(device)) {
        outbox.send(job.request());
      }
    }
  }

  /** Ends what is overdue, and gives the time until the next is. */
  long expire(long now) {
    long next = Long.MAX_VALUE;
    for (WriteJob job : List.copyOf(held.keySet())) {
      if (job.deadline() - now > 0) {
        next = Math.min(next, job.deadline() - now);
      } else {
        abandon(job, HELD_TOO_LONG, now);
      }
    }
    for (WriteJob job : List.copyOf(jobs.values())) {
      long left = job.deadline() + (job.claimed() ? GRACE : 0) - now;
      if (left > 0) {
        next = Math.min(next, left);
      } else {
        abandon(
            job,
            job.claimed()
                ? "the driver reported no result for the write; check the value in the device"
                : tooLate(job),
            now);
      }
    }
    return next;
  }

  void close(long now) {
    closed = true;
    List.copyOf(jobs.values()).forEach(job -> abandon(job, PointDatabase.STOPPED, now));
  }

  private void checkOpen() throws WriteRefusedException {
    if (closed) {
      throw new WriteRefusedException(Outcome.NOT_SENT, PointDatabase.STOPPED);
    }
  }

  private void admit(WriteJob job, List<CheckedWrite> writes, long now)
      throws WriteRefusedException {
    checkOpen();
    if (now - job.deadline() >= 0) {
      throw new WriteRefusedException(Outcome.NOT_SENT, "its deadline had already passed");
    }
    for (DeviceState device :
        writes.stream().map(write -> write.point().device()).distinct().toList()) {
      checkRoom(device);
    }
    turns.check(writes, now);
    job.accept(writes);
    beginBatch(job);
  }

  private void checkRoom(DeviceState device) throws WriteRefusedException {
    if (jobs.size() + held.size() >= MAX_WRITES) {
      throw new WriteRefusedException(Outcome.BUSY, MAX_WRITES + " writes are waiting already");
    }
    long waiting =
        jobs.values().stream().filter(job -> job.device() == device).count()
            + held.values().stream().filter(each -> each.point().device() == device).count();
    if (waiting >= MAX_PER_DEVICE) {
      throw new WriteRefusedException(
          Outcome.BUSY, MAX_PER_DEVICE + " writes are waiting for " + device.name() + " already");
    }
  }

  /** Checks again, and starts, each held command whose point has no other command pending. */
  private void resumeHeld(long now) {
    for (WriteJob job : List.copyOf(held.keySet())) {
      HeldCommand next = held.get(job);
      if (next == null || next.point().device().commandPending(next.point())) {
        continue;
      }
      held.remove(job);
      if (!directory.holds(next.point())) {
        abandon(job, next.point().fullName() + CHANGED, now);
      } else if (now - job.deadline() >= 0) {
        abandon(job, HELD_TOO_LONG, now);
      } else {
        command(job, next.priority(), now);
      }
    }
  }

  private void beginBatch(WriteJob job) {
    job.beginBatch(ids.getAsLong());
    jobs.put(job.id(), job);
    turns.begin(job);
  }

  private boolean valid(WriteJob job) {
    return job.remaining().stream().allMatch(write -> write.stillValid(directory));
  }

  private String changed(WriteJob job) {
    return job.remaining().stream()
            .filter(write -> !write.stillValid(directory))
            .map(write -> write.point().fullName())
            .findFirst()
            .orElseThrow()
        + CHANGED;
  }

  private static String tooLate(WriteJob job) {
    String offline = job.device().health().offlineReason();
    return job.device().name()
        + " could not be reached in time"
        + (offline == null ? "" : ": " + offline);
  }

  private void abandon(WriteJob job, String why, long now) {
    end(job, new WriteResult(job.claimed() ? Outcome.UNKNOWN : Outcome.NOT_SENT, why), now);
  }

  private void end(WriteJob job, WriteResult ofBatch, long now) {
    jobs.remove(job.id(), job);
    held.remove(job);
    if (job.claimed() && WriteJob.wasSent(ofBatch)) {
      // Of several values, the device may have taken some before it refused one.
      markWritten(job, now, ofBatch.outcome() != Outcome.REJECTED || job.batch().size() > 1);
    }
    WriteResult result = job.end(ofBatch);
    complete(job, result, WriteLog.describe(result), now);
    if (job.changesSlot()) {
      resumeHeld(now);
    }
  }

  private void complete(WriteJob job, WriteResult result, String outcome, long now) {
    Runnable answer = () -> job.future().complete(result);
    PointState point = job.commanded();
    PointPriorities.SlotChange change = job.change();
    if (point == null || change == null) {
      log.add(job, outcome, now);
      outbox.later(answer);
      return;
    }
    boolean sendsOther =
        !job.remaining().isEmpty() && !Objects.equals(change.winner(), change.value());
    String winner =
        change.winner() == null ? "" : " (the value for the device is " + change.winner() + ")";
    log.add(job, sendsOther ? outcome + winner : outcome, now);
    if (result.outcome() == Outcome.CONFIRMED
        && directory.holds(point)
        && point.info().access().writable()) {
      store.set(point, change.priority(), change.value());
      outbox.later(() -> store.afterSave(answer));
    } else {
      outbox.later(answer);
    }
  }

  private void markWritten(WriteJob job, long now, boolean mayHaveChanged) {
    for (CheckedWrite write : job.batch()) {
      write.point().written(now, mayHaveChanged);
      refreshes.written(write.point());
      if (mayHaveChanged && !job.changesSlot()) {
        write.point().device().overwritten(write.point());
      }
    }
  }
}
