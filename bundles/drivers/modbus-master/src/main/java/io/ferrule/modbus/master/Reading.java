package io.ferrule.modbus.master;

import io.ferrule.api.event.Sample;
import io.ferrule.api.point.Quality;
import io.ferrule.mapping.BadInput;
import io.ferrule.modbus.Request;
import io.ferrule.polling.FieldPoint;
import io.ferrule.polling.Job;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/** Reads a group of points, and turns the reply into samples. */
final class Reading implements Step {
  private static final HexFormat HEX = HexFormat.ofDelimiter(" ").withUpperCase();

  private final Job.Read<Place> read;
  private final Request.Read cover;
  private final Query query;

  Reading(Job.Read<Place> read) {
    this.read = read;
    this.cover = Grouping.cover(read.points());
    this.query = Query.read(cover);
  }

  @Override
  public Query query() {
    return query;
  }

  @Override
  public void replied(byte[] reply) {
    List<Sample> samples = new ArrayList<>(read.points().size());
    for (FieldPoint<Place> point : read.points()) {
      samples.add(sample(point, point.address().cut(reply, cover.start())));
    }
    read.answered(samples);
  }

  @Override
  public void refused(int code) {
    String why = Refusals.describe(code);
    switch (Refusals.of(code)) {
      case NO_PATH, NO_ANSWER -> read.noReply(why);
      case BUSY, WORKING -> read.busy(why);
      case REFUSED -> read.refused(why);
    }
  }

  @Override
  public void unanswered(String why) {
    read.noReply(why);
  }

  @Override
  public void unsent(String why) {
    read.noReply(why);
  }

  private static Sample sample(FieldPoint<Place> point, byte[] bytes) {
    String raw = HEX.formatHex(bytes);
    try {
      return Sample.good(point.name(), point.address().conversion().decode(bytes, 0), raw);
    } catch (BadInput bad) {
      return new Sample(point.name(), null, Quality.FAULT, String.valueOf(bad.getMessage()), raw);
    }
  }
}
