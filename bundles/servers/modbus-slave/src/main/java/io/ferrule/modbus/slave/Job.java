package io.ferrule.modbus.slave;

import io.ferrule.api.point.PendingWrite;
import io.ferrule.modbus.ExceptionCode;
import io.ferrule.modbus.Frame;
import io.ferrule.modbus.Refusal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One request to one unit, from being heard until it has its answer. Retries share it. */
final class Job {
  private enum State {
    NEW,
    /** Within {@link #start}, whose caller sees for itself if it is done. */
    STARTING,
    WAITING,
    DONE
  }

  private final Unit unit;
  private final Frame frame;
  private final String master;
  private final long heardAt;
  private final List<Runnable> waiters = new ArrayList<>(1);
  private State state = State.NEW;
  private @Nullable PendingWrite write;
  private byte @Nullable [] reply;
  private @Nullable ExceptionCode exception;

  Job(Unit unit, Frame frame, String master, long heardAt) {
    this.unit = unit;
    this.frame = frame;
    this.master = master;
    this.heardAt = heardAt;
  }

  Unit unit() {
    return unit;
  }

  Frame frame() {
    return frame;
  }

  String master() {
    return master;
  }

  long heardAt() {
    return heardAt;
  }

  boolean writes() {
    return frame.writes();
  }

  boolean done() {
    return state == State.DONE;
  }

  boolean isFor(Frame request) {
    return request.unit() == frame.unit() && Arrays.equals(request.pdu(), frame.pdu());
  }

  /** Does nothing the second time. */
  void start() {
    if (state == State.NEW) {
      state = State.STARTING;
      unit.serve(this);
      if (state == State.STARTING) {
        state = State.WAITING;
      }
    }
  }

  void await(Runnable whenDone) {
    waiters.add(whenDone);
  }

  /** A master has stopped waiting. If it was the last, nothing more is done that can be helped. */
  void leave(Runnable whenDone) {
    waiters.remove(whenDone);
    unit.count(Counter.UNANSWERED);
    if (waiters.isEmpty() && takeBack()) {
      finish(null);
    }
  }

  /** Refuses a write that has not gone to its device. */
  void withdraw() {
    if (writes() && takeBack()) {
      refuse(new Refusal(ExceptionCode.DEVICE_BUSY, "the slave stopped before a write was sent"));
    }
  }

  /** Refuses it, whatever has become of it. */
  void abort() {
    withdraw();
    refuse(
        new Refusal(
            ExceptionCode.GATEWAY_TARGET_FAILED_TO_RESPOND,
            "the slave stopped before the device answered"));
  }

  void writing(PendingWrite pending) {
    write = pending;
  }

  void refuse(Refusal refusal) {
    if (!done()) {
      unit.health().refused(master, String.valueOf(refusal.getMessage()));
      exception = unit.plan().givesExceptions() ? refusal.code() : null;
      finish(exception == null ? null : exception.reply(frame.function()));
    }
  }

  /** Refuses it with silence. */
  void ignore(Refusal refusal) {
    if (!done()) {
      unit.health().refused(master, String.valueOf(refusal.getMessage()));
      finish(null);
    }
  }

  /** Ends it with this PDU, or with silence. Only the first end counts. */
  void finish(byte @Nullable [] pdu) {
    if (done()) {
      return;
    }
    boolean awaited = state != State.STARTING;
    state = State.DONE;
    reply = pdu;
    if (awaited) {
      List.copyOf(waiters).forEach(Runnable::run);
    }
  }

  /** Counts the answer as given, and returns its PDU; null for silence. */
  byte @Nullable [] deliver() {
    if (reply == null) {
      unit.count(Counter.UNANSWERED);
    } else if (exception != null) {
      unit.count(Counter.EXCEPTIONS);
      if (exception == ExceptionCode.DEVICE_BUSY) {
        unit.count(Counter.BUSY);
      }
    }
    return reply;
  }

  private boolean takeBack() {
    return !done() && (write == null || write.withdraw());
  }
}
