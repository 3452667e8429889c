package io.ferrule.modbus.master;

import io.ferrule.api.point.Value;
import io.ferrule.api.point.WriteResult;
import io.ferrule.api.point.WriteResult.Outcome;
import io.ferrule.api.port.Channel;
import io.ferrule.api.port.Lease;
import io.ferrule.mapping.BadInput;
import io.ferrule.modbus.Direction;
import io.ferrule.modbus.Framing;
import io.ferrule.polling.Command;
import io.ferrule.polling.Dialect;
import io.ferrule.polling.Exchange;
import io.ferrule.polling.FieldPoint;
import io.ferrule.polling.Job;
import io.ferrule.polling.Line;
import io.ferrule.polling.Work;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Talks to one Modbus device. */
final class Master implements Dialect<Place> {
  private final Options options;
  private final Grouping grouping;
  private final Segment segment;
  private final Work<Place> work;
  private boolean masks;
  private boolean tuned = true;

  Master(Options options, Grouping grouping, Segment segment, Work<Place> work) {
    this.options = options;
    this.grouping = grouping;
    this.segment = segment;
    this.work = work;
    this.masks = options.bitFunction() != Options.BitFunction.READ_WRITE;
  }

  @Override
  public List<List<FieldPoint<Place>>> planReads(List<FieldPoint<Place>> points) {
    return grouping.planReads(points);
  }

  @Override
  public List<List<Command<Place>>> planWrites(List<Command<Place>> commands) {
    for (Command<Place> command : commands) {
      try {
        command.point().address().encode(command.value());
      } catch (BadInput bad) {
        return List.of(List.of(command)); // it fails alone, before any other value is sent
      }
    }
    return Dialect.super.planWrites(commands);
  }

  @Override
  public Optional<Value> readsBackAs(Command<Place> command) {
    Place place = command.point().address();
    try {
      return Optional.of(place.conversion().decode(place.encode(command.value()), 0));
    } catch (BadInput noReading) {
      return Optional.empty();
    }
  }

  @Override
  public void start(Lease lease) {
    segment.resume(lease);
  }

  @Override
  public void stop(Lease lease) {
    segment.leaveNote(lease);
  }

  @Override
  public void turn(Lease lease) {
    tuned = options.tuning().apply(lease);
  }

  @Override
  public Exchange begin(Job<Place> job, Line line) {
    work.warn(warning());
    Conversation conversation = new Conversation(line, options, segment, work);
    if (job instanceof Job.Read<Place> read) {
      Reading reading = new Reading(read);
      Duration rest = conversation.restBefore(reading.query());
      if (rest.isZero()) {
        conversation.ask(reading);
      } else {
        read.postpone(rest);
      }
    } else if (job instanceof Job.Write<Place> write) {
      try {
        new Writing(write, options, conversation).start(masks, () -> masks = false);
      } catch (BadInput bad) {
        write.done(new WriteResult(Outcome.BAD_VALUE, String.valueOf(bad.getMessage())));
      }
    }
    return conversation;
  }

  @Override
  public Duration gap(Channel channel) {
    return options.gap(channel.characterTime());
  }

  /** A reply names its unit, so only the unit that is late has to wait: see {@link Debts}. */
  @Override
  public Duration quietAfterTimeout() {
    return Duration.ZERO;
  }

  @Override
  public String describe(boolean sent, byte[] frame) {
    return words(sent, frame);
  }

  /** Devices on a port may differ in framing, and any of them may be asked. */
  static String words(boolean sent, byte[] frame) {
    return Stream.of(Framing.ASCII, Framing.RTU, Framing.TCP)
        .map(framing -> framing.describe(frame, sent ? Direction.REQUEST : Direction.REPLY))
        .filter(words -> !words.isEmpty())
        .findFirst()
        .orElse("");
  }

  private String warning() {
    if (segment.adapter().lastEchoed()) {
      return "the adapter returns what is sent; set echo = true on its port";
    }
    return tuned ? "" : "baud and format do nothing on a TCP port; set them in the device server";
  }
}
