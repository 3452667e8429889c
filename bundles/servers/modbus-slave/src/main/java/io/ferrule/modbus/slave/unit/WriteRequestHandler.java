package io.ferrule.modbus.slave.unit;

import io.ferrule.api.point.PendingWrite;
import io.ferrule.api.point.Points;
import io.ferrule.api.point.Reading;
import io.ferrule.api.point.Write;
import io.ferrule.api.point.WriteResult;
import io.ferrule.api.port.Loop;
import io.ferrule.modbus.ExceptionCode;
import io.ferrule.modbus.Refusal;
import io.ferrule.modbus.slave.ModbusSlavePlan;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;

/** Sends one port's writes to the devices, and maps their outcomes to Modbus exception codes. */
final class WriteRequestHandler {
  private final Loop loop;
  private final Points points;

  /** The latest unfinished write to each point, whose effect a mask write has to see. */
  private final Map<String, PendingWrite> inProgress = new HashMap<>();

  /**
   * The mask writes that wait for readings. A later write to one of the points removes the entry.
   */
  private final Map<MaskWriteOperation, List<String>> awaitingReadings = new HashMap<>();

  WriteRequestHandler(Loop loop, Points points) {
    this.loop = loop;
    this.points = points;
  }

  /** Runs {@code then} if the write succeeds, and otherwise refuses the transaction. */
  void write(SlaveTransaction transaction, List<Write> values, Runnable then) {
    write(transaction, values, transaction.unit().plan().confirm(), then);
  }

  void write(
      SlaveTransaction transaction,
      List<Write> values,
      ModbusSlavePlan.ConfirmPolicy confirm,
      Runnable then) {
    ModbusSlavePlan plan = transaction.unit().plan();
    Duration left = timeLeft(transaction);
    if (left.isZero()) {
      transaction.refuse(
          new Refusal(
              ExceptionCode.GATEWAY_PATH_UNAVAILABLE, "a write's time ran out before it was sent"));
      return;
    }
    transaction.unit().count(DiagnosticCounter.WRITES);
    PendingWrite pending =
        points.write(
            values, "Modbus slave " + plan.name() + ", master " + transaction.master(), left);
    transaction.writing(pending);
    List<String> targets = values.stream().map(Write::point).toList();
    boolean answered = pending.accepted() && confirm == ModbusSlavePlan.ConfirmPolicy.ACCEPTED;
    if (pending.accepted()) {
      targets.forEach(point -> inProgress.put(point, pending));
      awaitingReadings.values().removeIf(needed -> !Collections.disjoint(needed, targets));
    }
    when(
        pending.result(),
        result -> {
          targets.forEach(point -> inProgress.remove(point, pending));
          if (!answered && !transaction.done()) {
            conclude(transaction, result, then);
          }
        });
    if (answered) {
      pending.acknowledge();
      then.run();
    }
  }

  /**
   * Waits for other writes to the register, reads the bits that the mask keeps, and then writes.
   */
  void mask(SlaveTransaction transaction, MaskWriteOperation mask, Runnable then) {
    if (transaction.done()) {
      return;
    }
    List<String> needed = mask.pointsToRead();
    for (String point : needed) {
      PendingWrite earlier = inProgress.get(point);
      if (earlier != null) {
        when(
            earlier.result(),
            result -> {
              inProgress.remove(point, earlier);
              mask(transaction, mask, then);
            });
        return;
      }
    }
    Optional<CompletionStage<List<Reading>>> refresh =
        points.refresh(needed, timeLeft(transaction));
    if (refresh.isEmpty()) {
      apply(transaction, mask, points.read(needed), then);
      return;
    }
    awaitingReadings.put(mask, needed);
    when(
        refresh.get(),
        readings -> {
          if (awaitingReadings.remove(mask) == null) {
            mask(transaction, mask, then);
          } else if (!transaction.done()) {
            apply(transaction, mask, readings, then);
          }
        });
  }

  private void apply(
      SlaveTransaction transaction,
      MaskWriteOperation mask,
      List<Reading> readings,
      Runnable then) {
    try {
      List<Write> values = mask.values(readings);
      if (values.isEmpty()) {
        then.run();
      } else {
        write(transaction, values, then);
      }
    } catch (Refusal refusal) {
      transaction.refuse(refusal);
    }
  }

  private <T> void when(CompletionStage<T> stage, Consumer<T> action) {
    stage.thenAccept(result -> loop.execute(() -> action.accept(result)));
  }

  /** The write timeout counts from when the master sent the request. */
  private Duration timeLeft(SlaveTransaction transaction) {
    long waited = loop.now() - transaction.receivedAt();
    return Duration.ofNanos(
        Math.max(0, transaction.unit().plan().writeTimeout().toNanos() - waited));
  }

  private static void conclude(SlaveTransaction transaction, WriteResult result, Runnable then) {
    ExceptionCode code =
        switch (result.outcome()) {
          case CONFIRMED -> null;
          case NOT_WRITABLE -> ExceptionCode.ILLEGAL_DATA_ADDRESS;
          case BAD_VALUE -> ExceptionCode.ILLEGAL_DATA_VALUE;
          case REJECTED -> ExceptionCode.DEVICE_FAILURE;
          case BUSY -> ExceptionCode.DEVICE_BUSY;
          case NOT_SENT -> ExceptionCode.GATEWAY_PATH_UNAVAILABLE;
          case UNKNOWN -> ExceptionCode.GATEWAY_TARGET_FAILED_TO_RESPOND;
        };
    if (code == null) {
      then.run();
    } else {
      transaction.refuse(new Refusal(code, "a write failed: " + result.reason()));
    }
  }
}
