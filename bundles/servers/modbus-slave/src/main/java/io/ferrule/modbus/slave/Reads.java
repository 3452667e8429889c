package io.ferrule.modbus.slave;

import io.ferrule.api.point.Points;
import io.ferrule.api.point.Reading;
import io.ferrule.api.port.Loop;
import io.ferrule.modbus.Refusal;
import io.ferrule.modbus.Request;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** Serves one unit's reads: at once, or when the field has been asked. */
final class Reads {
  private static final int WINDOW_BITS = 6;
  private static final int GOLDEN_RATIO = 0x9E3779B9;

  private final SlavePlan plan;
  private final Loop loop;
  private final Points points;

  /** Masters ask for the same few ranges over and over. */
  private final @Nullable Window[] windows = new Window[1 << WINDOW_BITS];

  Reads(SlavePlan plan, Loop loop, Points points) {
    this.plan = plan;
    this.loop = loop;
    this.points = points;
  }

  Window window(Request.Read read) throws Refusal {
    int key = read.start() << 13 | read.count() << 2 | (read.area().bits() ? 2 : 0);
    key |= read.area().writable() ? 1 : 0;
    int place = (key * GOLDEN_RATIO) >>> (Integer.SIZE - WINDOW_BITS);
    Window window = windows[place];
    if (window == null || !window.shows(read)) {
      window = new Window(plan, read, points);
      windows[place] = window;
    }
    return window;
  }

  void serve(Job job, Window window) {
    Optional<CompletionStage<List<Reading>>> refresh =
        window.points().refresh(plan.demandTimeout());
    if (refresh.isEmpty()) {
      answer(job, window, window.points().read());
    } else {
      job.unit().count(Counter.REFRESHES);
      refresh.get().thenAccept(readings -> loop.execute(() -> answer(job, window, readings)));
    }
  }

  private void answer(Job job, Window window, List<Reading> readings) {
    try {
      job.finish(window.reply(job.frame().function(), readings));
    } catch (Refusal refusal) {
      if (plan.bad() == SlavePlan.Bad.SILENT) {
        job.ignore(refusal);
      } else {
        job.refuse(refusal);
      }
    }
  }
}
