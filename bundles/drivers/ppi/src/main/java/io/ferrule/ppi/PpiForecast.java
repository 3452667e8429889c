package io.ferrule.ppi;

import io.ferrule.api.port.Wire;
import io.ferrule.polling.FieldPoint;
import io.ferrule.polling.Forecast;
import io.ferrule.s7.Item;
import io.ferrule.s7.Job;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The reads of a PLC that grants the usual PDU size and has each reply ready at the first poll. */
record PpiForecast(PpiSettings ppiSettings) implements Forecast<S7Variable> {
  /** The request's frame and header, E5, a poll, and the reply's frame and header. */
  private static final int OVERHEAD = (9 + 12) + 1 + 6 + (9 + 14);

  /** An item in the request, and the head of its data in the reply. */
  private static final int FOR_EACH_ITEM = 12 + 4;

  @Override
  public List<List<FieldPoint<S7Variable>>> planReads(List<FieldPoint<S7Variable>> points) {
    return PduPacker.reads(points, Job.USUAL_PDU, ppiSettings.maxGap());
  }

  @Override
  public String request(List<FieldPoint<S7Variable>> group) {
    return items(group).map(Item::toString).collect(Collectors.joining(", "));
  }

  @Override
  public Duration wireTime(List<FieldPoint<S7Variable>> group, Wire wire) {
    if (wire.baud() == 0) {
      return Duration.ZERO;
    }
    int characters = OVERHEAD + items(group).mapToInt(item -> FOR_EACH_ITEM + item.length()).sum();
    long gap = ppiSettings.gapAt(wire.characterTime()).toNanos();
    return Duration.ofNanos(characters * wire.characterTime() + 2 * gap);
  }

  private Stream<Item> items(List<FieldPoint<S7Variable>> group) {
    return PduPacker.readRanges(group, ppiSettings.maxGap()).stream().map(ItemRange::item);
  }
}
