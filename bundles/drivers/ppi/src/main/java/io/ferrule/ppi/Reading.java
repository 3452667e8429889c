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
final class Reading implements Task {
  private final Read<Place> read;
  private final List<Run<FieldPoint<Place>>> runs;

  Reading(Read<Place> read, int maxGap) {
    this.read = read;
    this.runs = Packing.readRuns(read.points(), maxGap);
  }

  @Override
  public Job job(int reference) {
    return new Job.Read(reference, runs.stream().map(Run::item).toList());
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
    for (int i = 0; i < runs.size(); i++) {
      Run<FieldPoint<Place>> run = runs.get(i);
      ItemData item = data.get(i);
      if (item.code() == Codes.OK) {
        run.members().forEach(point -> samples.add(sample(point, run, item.bytes())));
        continue;
      }
      String why = "the PLC refuses " + run.first().address() + ": " + Codes.item(item.code());
      // A refused item does not say which of its bytes are to blame, so the group is narrowed down.
      if (runs.size() == 1 || !run.members().stream().allMatch(point -> fills(point, run))) {
        read.refused(why);
        return;
      }
      run.members().forEach(point -> samples.add(Sample.fault(point.name(), why)));
    }
    read.answered(samples);
  }

  private static boolean fills(FieldPoint<Place> point, Run<FieldPoint<Place>> run) {
    return point.address().start() == run.first().start() && point.address().end() == run.end();
  }

  private static Sample sample(FieldPoint<Place> point, Run<FieldPoint<Place>> run, Bytes data) {
    Place place = point.address();
    int start = run.first().start();
    int unit = data.length() / (run.end() - start);
    Bytes raw = data.slice((place.start() - start) * unit, (place.end() - place.start()) * unit);
    try {
      return Sample.good(point.name(), place.decode(raw), raw.toString());
    } catch (BadInput bad) {
      return new Sample(
          point.name(), null, Quality.FAULT, String.valueOf(bad.getMessage()), raw.toString());
    }
  }
}
