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

/** Sends one port's writes to the field, and puts their results in Modbus's terms. */
final class WriteRequestHandler {
  private final Loop loop;
  private final Points points;

  /** The latest unfinished write to each point, whose effect a mask write has to see. */
  private final Map<String, PendingWrite> underWay = new HashMap<>();

  /** The masks that wait for readings which no later write has made out of date. */
  private final Map<MaskWriteOperation, List<String>> reading = new HashMap<>();

  WriteRequestHandler(Loop loop, Points points) {
    this.loop = loop;
    this.points = points;
  }

  /** Runs {@code then} if the write succeeds, and else refuses the job. */
  void write(SlaveTransaction job, List<Write> values, Runnable then) {
    write(job, values, job.unit().plan().confirm(), then);
  }

  void write(
      SlaveTransaction job,
      List<Write> values,
      ModbusSlavePlan.ConfirmPolicy confirm,
      Runnable then) {
    ModbusSlavePlan plan = job.unit().plan();
    Duration left = timeLeft(job);
    if (left.isZero()) {
      job.refuse(
          new Refusal(
              ExceptionCode.GATEWAY_PATH_UNAVAILABLE, "a write's time ran out before it was sent"));
      return;
    }
    job.unit().count(DiagnosticCounter.WRITES);
    PendingWrite pending =
        points.write(values, "Modbus slave " + plan.name() + ", master " + job.master(), left);
    job.writing(pending);
    List<String> targets = values.stream().map(Write::point).toList();
    boolean answered = pending.accepted() && confirm == ModbusSlavePlan.ConfirmPolicy.ACCEPTED;
    if (pending.accepted()) {
      targets.forEach(point -> underWay.put(point, pending));
      reading.values().removeIf(needed -> !Collections.disjoint(needed, targets));
    }
    when(
        pending.result(),
        result -> {
          targets.forEach(point -> underWay.remove(point, pending));
          if (!answered && !job.done()) {
            conclude(job, result, then);
          }
        });
    if (answered) {
      then.run();
    }
  }

  /** Reads what the mask keeps, once no other write is changing it, and then writes. */
  void mask(SlaveTransaction job, MaskWriteOperation mask, Runnable then) {
    if (job.done()) {
      return;
    }
    List<String> needed = mask.pointsToRead();
    for (String point : needed) {
      PendingWrite earlier = underWay.get(point);
      if (earlier != null) {
        when(
            earlier.result(),
            result -> {
              underWay.remove(point, earlier);
              mask(job, mask, then);
            });
        return;
      }
    }
    Optional<CompletionStage<List<Reading>>> refresh = points.refresh(needed, timeLeft(job));
    if (refresh.isEmpty()) {
      apply(job, mask, points.read(needed), then);
      return;
    }
    reading.put(mask, needed);
    when(
        refresh.get(),
        readings -> {
          if (reading.remove(mask) == null) {
            mask(job, mask, then);
          } else if (!job.done()) {
            apply(job, mask, readings, then);
          }
        });
  }

  private void apply(
      SlaveTransaction job, MaskWriteOperation mask, List<Reading> readings, Runnable then) {
    try {
      List<Write> values = mask.values(readings);
      if (values.isEmpty()) {
        then.run();
      } else {
        write(job, values, then);
      }
    } catch (Refusal refusal) {
      job.refuse(refusal);
    }
  }

  private <T> void when(CompletionStage<T> stage, Consumer<T> action) {
    stage.thenAccept(result -> loop.execute(() -> action.accept(result)));
  }

  /** A write's time counts from when the master sent it. */
  private Duration timeLeft(SlaveTransaction job) {
    long waited = loop.now() - job.receivedAt();
    return Duration.ofNanos(Math.max(0, job.unit().plan().writeTimeout().toNanos() - waited));
  }

  private static void conclude(SlaveTransaction job, WriteResult result, Runnable then) {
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
      job.refuse(new Refusal(code, "a write failed: " + result.reason()));
    }
  }
}
