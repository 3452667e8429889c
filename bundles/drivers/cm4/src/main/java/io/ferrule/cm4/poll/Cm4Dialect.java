package io.ferrule.cm4.poll;

import io.ferrule.api.event.Sample;
import io.ferrule.api.port.Channel;
import io.ferrule.api.port.Lease;
import io.ferrule.cm4.packet.Cm4PacketCodec;
import io.ferrule.cm4.packet.Cm4Reply;
import io.ferrule.cm4.point.Cm4PointCatalog;
import io.ferrule.cm4.point.Cm4PointSource;
import io.ferrule.cm4.point.MonitoringState;
import io.ferrule.cm4.point.NormalFaults;
import io.ferrule.polling.Dialect;
import io.ferrule.polling.Exchange;
import io.ferrule.polling.FieldPoint;
import io.ferrule.polling.Job;
import io.ferrule.polling.Line;
import io.ferrule.polling.Work;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** Connects one monitor to the polling library. */
public final class Cm4Dialect implements Dialect<Cm4PointSource> {
  private final MonitorSettings monitor;
  private final LateReplyTrackers trackers;
  private final Work<Cm4PointSource> work;
  private final MonitoringState state = new MonitoringState();
  private LateReplyTracker tracker = new LateReplyTracker();

  public Cm4Dialect(
      MonitorSettings monitor, LateReplyTrackers trackers, Work<Cm4PointSource> work) {
    this.monitor = monitor;
    this.trackers = trackers;
    this.work = work;
  }

  @Override
  public List<List<FieldPoint<Cm4PointSource>>> planReads(List<FieldPoint<Cm4PointSource>> points) {
    return Cm4PointCatalog.requests().stream()
        .map(request -> points.stream().filter(p -> p.address().request().equals(request)).toList())
        .filter(group -> !group.isEmpty())
        .toList();
  }

  @Override
  public boolean isNormalFault(Sample sample) {
    return NormalFaults.includes(sample.reason());
  }

  @Override
  public Exchange begin(Job<Cm4PointSource> job, Line line) {
    if (!(job instanceof Job.Read<Cm4PointSource> read)) {
      throw new IllegalArgumentException("every point of a CM4 is read-only");
    }
    Cm4Exchange exchange =
        new Cm4Exchange(monitor, tracker, line, this::unexpectedReply, job::noReply);
    new Cm4ReadSequence(read, exchange, state, line).start();
    return exchange;
  }

  @Override
  public Duration gap(Channel channel) {
    return monitor.gap().plusNanos(channel.characterTime());
  }

  @Override
  public Duration quietAfterTimeout() {
    return monitor.quiet();
  }

  @Override
  public void leftovers(Channel channel) {
    Optional<Cm4Reply> reply;
    do {
      reply = Cm4Exchange.nextReply(channel, count -> channel.drop(count, "noise"));
      reply.ifPresent(this::unexpectedReply);
    } while (reply.isPresent());
  }

  @Override
  public void start(Lease lease) {
    tracker = trackers.join(monitor.port(), lease);
  }

  @Override
  public void stop(Lease lease) {
    trackers.leave(monitor.port(), lease);
  }

  @Override
  public String describe(boolean sent, byte[] frame) {
    return Cm4PacketCodec.describe(sent, frame);
  }

  private void unexpectedReply(Cm4Reply reply) {
    tracker.unexpectedReply(reply);
    if (reply instanceof Cm4Reply.DataReply) {
      work.count("late-replies");
    }
  }
}
