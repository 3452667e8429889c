package io.ferrule.ppi;

import io.ferrule.api.event.Sample;
import io.ferrule.api.point.Quality;
import io.ferrule.mapping.BadInput;
import io.ferrule.polling.FieldPoint;
import io.ferrule.polling.Job.Read;
import io.ferrule.s7.Bytes;
import io.ferrule.s7.Codes;
import io.ferrule.s7.ItemData;
import io.ferrule.s7.Job;
import io.ferrule.s7.Reply;
import java.util.ArrayList;
import java.util.List;

/** Reads a group of points, and turns the reply into samples. */
final class ReadVarOperation implements S7Operation {
  private final Read<S7Variable> read;
  private final List<ItemRange<FieldPoint<S7Variable>>> ranges;

  ReadVarOperation(Read<S7Variable> read, int maxGap) {
    this.read = read;
    this.ranges = PduPacker.readRanges(read.points(), maxGap);
  }

  @Override
  public Job job(int reference) {
    return new Job.Read(reference, ranges.stream().map(ItemRange::item).toList());
  }

  @Override
  public void replied(Reply reply) {
    if (reply instanceof Reply.Read answer) {
      sample(answer.data());
    } else if (reply instanceof Reply.Refusal refusal) {
      String why = "the PLC refuses the read: " + Codes.header(refusal.error());
      if (refusal.error() == Codes.TOO_LARGE || refusal.error() == Codes.UNSUPPORTED) {
        read.refused(why);
      } else {
        read.failed(why);
      }
    }
  }

  @Override
  public void refused(String why) {
    read.failed(why);
  }

  @Override
  public void notTaken(String why) {
    read.noReply(why);
  }

  @Override
  public void unanswered(String why) {
    read.noReply(why);
  }

  private void sample(List<ItemData> data) {
    List<Sample> samples = new ArrayList<>();
    for (int i = 0; i < ranges.size(); i++) {
      ItemRange<FieldPoint<S7Variable>> range = ranges.get(i);
      ItemData item = data.get(i);
      if (item.code() == Codes.OK) {
        range.members().forEach(point -> samples.add(sample(point, range, item.bytes())));
        continue;
      }
      String why = "the PLC refuses " + range.first().address() + ": " + Codes.item(item.code());
      // A refused item does not say which of its bytes were refused, so the group is split.
      if (ranges.size() == 1 || !range.members().stream().allMatch(point -> fills(point, range))) {
        read.refused(why);
        return;
      }
      range.members().forEach(point -> samples.add(Sample.fault(point.name(), why)));
    }
    read.answered(samples);
  }

  private static boolean fills(
      FieldPoint<S7Variable> point, ItemRange<FieldPoint<S7Variable>> range) {
    return point.address().start() == range.first().start() && point.address().end() == range.end();
  }

  private static Sample sample(
      FieldPoint<S7Variable> point, ItemRange<FieldPoint<S7Variable>> range, Bytes data) {
    S7Variable variable = point.address();
    int start = range.first().start();
    int unit = data.length() / (range.end() - start);
    Bytes raw =
        data.slice((variable.start() - start) * unit, (variable.end() - variable.start()) * unit);
    try {
      return Sample.good(point.name(), variable.decode(raw), raw.toString());
    } catch (BadInput bad) {
      return new Sample(
          point.name(), null, Quality.FAULT, String.valueOf(bad.getMessage()), raw.toString());
    }
  }
}
