package io.ferrule.modbus.master.poll;

import io.ferrule.api.event.Sample;
import io.ferrule.api.point.Quality;
import io.ferrule.mapping.BadInput;
import io.ferrule.modbus.master.device.PointAddress;
import io.ferrule.modbus.master.link.ExceptionCategory;
import io.ferrule.modbus.master.link.PreparedRequest;
import io.ferrule.modbus.pdu.request.ReadRequest;
import io.ferrule.modbus.pdu.response.ReadResponse;
import io.ferrule.modbus.pdu.response.ResponsePdu;
import io.ferrule.polling.FieldPoint;
import io.ferrule.polling.Job;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/** Reads a group of points, and turns the reply into samples. */
final class ReadTransaction implements ModbusTransaction {
  private static final HexFormat HEX = HexFormat.ofDelimiter(" ").withUpperCase();

  private final Job.Read<PointAddress> job;
  private final int base;
  private final ReadRequest range;
  private final PreparedRequest request;

  ReadTransaction(Job.Read<PointAddress> job, int base) {
    this.base = base;
    this.job = job;
    this.range = ModbusReadPlanner.requestFor(job.points());
    this.request = ModbusReadPlanner.prepare(job.points());
  }

  @Override
  public PreparedRequest request() {
    return request;
  }

  @Override
  public void replied(ResponsePdu response) {
    ReadResponse values = (ReadResponse) response;
    List<Sample> samples = new ArrayList<>(job.points().size());
    for (FieldPoint<PointAddress> point : job.points()) {
      samples.add(sample(point, point.address().extract(values, range.address())));
    }
    job.answered(samples);
  }

  @Override
  public void refused(int code) {
    String why = ExceptionCategory.describe(code);
    switch (ExceptionCategory.of(code)) {
      case NO_PATH, NO_ANSWER -> job.noReply(why);
      case BUSY, WORKING -> job.busy(why);
      case REFUSED -> job.refused(why + job.points().get(0).address().refusalAdvice(code, base));
    }
  }

  @Override
  public void unanswered(String why) {
    job.noReply(why);
  }

  @Override
  public void unsent(String why) {
    job.noReply(why);
  }

  private static Sample sample(FieldPoint<PointAddress> point, byte[] bytes) {
    String raw = HEX.formatHex(bytes);
    try {
      return Sample.good(point.name(), point.address().conversion().decode(bytes, 0), raw);
    } catch (BadInput bad) {
      return new Sample(point.name(), null, Quality.FAULT, String.valueOf(bad.getMessage()), raw);
    }
  }
}
