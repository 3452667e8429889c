package io.ferrule.modbus.slave.unit;

import io.ferrule.api.point.PendingWrite;
import io.ferrule.modbus.ExceptionCode;
import io.ferrule.modbus.Frame;
import io.ferrule.modbus.Refusal;
import io.ferrule.modbus.pdu.response.ExceptionResponse;
import io.ferrule.modbus.pdu.response.ResponsePdu;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One request to one unit, from its arrival until its answer. The master's retries share it. */
public final class SlaveTransaction {
  private enum TransactionState {
    NEW,
    /** Inside {@link #start}. Waiters are not called, since the caller checks the result itself. */
    STARTING,
    WAITING,
    DONE
  }

  private final SlaveUnit unit;
  private final Frame frame;
  private final String master;
  private final long receivedAt;
  private final List<Runnable> waiters = new ArrayList<>(1);
  private TransactionState state = TransactionState.NEW;
  private @Nullable PendingWrite write;
  private boolean broadcast;
  private byte @Nullable [] reply;
  private @Nullable ExceptionCode exception;

  public SlaveTransaction(SlaveUnit unit, Frame frame, String master, long receivedAt) {
    this.unit = unit;
    this.frame = frame;
    this.master = master;
    this.receivedAt = receivedAt;
  }

  public SlaveUnit unit() {
    return unit;
  }

  public Frame frame() {
    return frame;
  }

  public String master() {
    return master;
  }

  public long receivedAt() {
    return receivedAt;
  }

  public boolean writes() {
    return frame.writes();
  }

  public boolean done() {
    return state == TransactionState.DONE;
  }

  public boolean isFor(Frame request) {
    return request.unit() == frame.unit() && Arrays.equals(request.pdu(), frame.pdu());
  }

  /** Starts to serve the request. A second call does nothing. */
  public void start() {
    if (state == TransactionState.NEW) {
      state = TransactionState.STARTING;
      unit.serve(this);
      if (state == TransactionState.STARTING) {
        state = TransactionState.WAITING;
      }
    }
  }

  public void await(Runnable whenDone) {
    waiters.add(whenDone);
  }

  /**
   * A master has stopped waiting. If it was the last one, the transaction is cancelled if possible.
   * A deferred write stays, or a ramp would lose its last value.
   */
  public void leave(Runnable whenDone) {
    waiters.remove(whenDone);
    unit.count(DiagnosticCounter.UNANSWERED);
    if (waiters.isEmpty() && !deferred() && tryCancel()) {
      endSilently();
    }
  }

  /** Refuses a write that has not gone to its device. */
  public void withdraw() {
    if (writes() && tryCancel()) {
      refuse(new Refusal(ExceptionCode.DEVICE_BUSY, "the slave stopped before a write was sent"));
    }
  }

  /** Refuses the request, even if its write has already gone to the device. */
  public void abort() {
    withdraw();
    refuse(
        new Refusal(
            ExceptionCode.GATEWAY_TARGET_FAILED_TO_RESPOND,
            "the slave stopped before the device answered"));
  }

  void writing(PendingWrite pending) {
    write = pending;
    if (broadcast) {
      pending.acknowledge();
    }
  }

  /** Its master waits for no answer, and may read next what it has written. */
  void markBroadcast() {
    broadcast = true;
  }

  /** Whether the point database refused its write at once. */
  boolean refusedAtOnce() {
    return write != null && !write.accepted();
  }

  /** Whether its write has had to wait for its turn. */
  public boolean deferred() {
    return write != null && write.deferred();
  }

  /** Whether anyone has written one of its points since. */
  public boolean overtaken() {
    return write != null && write.overtaken();
  }

  /**
   * Whether it writes to the same unit or points as an earlier write, which may not have started.
   */
  public boolean supersedes(SlaveTransaction earlier) {
    return unit.number() == earlier.unit.number()
        || !Collections.disjoint(unit.targets(frame), earlier.unit.targets(earlier.frame));
  }

  void refuse(Refusal refusal) {
    if (!done()) {
      unit.statusReporter().refused(master, String.valueOf(refusal.getMessage()));
      exception = unit.plan().givesExceptions() ? refusal.code() : null;
      finish(
          exception == null ? null : new ExceptionResponse(frame.function(), exception).encode());
    }
  }

  /** Refuses the request without sending a reply. */
  void ignore(Refusal refusal) {
    if (!done()) {
      unit.statusReporter().refused(master, String.valueOf(refusal.getMessage()));
      endSilently();
    }
  }

  void respond(ResponsePdu response) {
    finish(response.encode());
  }

  void endSilently() {
    finish(null);
  }

  /** Ends the transaction with this PDU, or with no reply. Only the first call counts. */
  void finish(byte @Nullable [] pdu) {
    if (done()) {
      return;
    }
    boolean awaited = state != TransactionState.STARTING;
    state = TransactionState.DONE;
    reply = pdu;
    if (awaited) {
      List.copyOf(waiters).forEach(Runnable::run);
    }
  }

  /** Counts the answer as given, and returns its PDU; null for silence. */
  public byte @Nullable [] deliver() {
    if (reply == null) {
      unit.count(DiagnosticCounter.UNANSWERED);
    } else if (exception != null) {
      unit.count(DiagnosticCounter.EXCEPTIONS);
      if (exception == ExceptionCode.DEVICE_BUSY) {
        unit.count(DiagnosticCounter.BUSY);
      }
    }
    return reply;
  }

  private boolean tryCancel() {
    return !done() && (write == null || write.withdraw());
  }
}
