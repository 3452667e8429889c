package io.ferrule.cm4;

import io.ferrule.api.port.Channel;
import io.ferrule.api.port.Lease;
import io.ferrule.polling.Dialect;
import io.ferrule.polling.Exchange;
import io.ferrule.polling.FieldPoint;
import io.ferrule.polling.Job;
import io.ferrule.polling.Line;
import io.ferrule.polling.Work;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** Ties one monitor to the polling library. */
final class Cm4Dialect implements Dialect<Source> {
  private final Monitor monitor;
  private final Lines lines;
  private final Work<Source> work;
  private final Evidence evidence = new Evidence();
  private Debts debts = new Debts();

  Cm4Dialect(Monitor monitor, Lines lines, Work<Source> work) {
    this.monitor = monitor;
    this.lines = lines;
    this.work = work;
  }

  @Override
  public List<List<FieldPoint<Source>>> planReads(List<FieldPoint<Source>> points) {
    return Catalog.requests().stream()
        .map(request -> points.stream().filter(p -> p.address().request().equals(request)).toList())
        .filter(group -> !group.isEmpty())
        .toList();
  }

  @Override
  public Exchange begin(Job<Source> job, Line line) {
    if (!(job instanceof Job.Read<Source> read)) {
      throw new IllegalArgumentException("every point of a CM4 is read-only");
    }
    Conversation conversation = new Conversation(monitor, debts, line, this::stray, job::noReply);
    new Inquiry(read, conversation, evidence, line).start();
    return conversation;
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
    Optional<Reply> reply;
    do {
      reply = Conversation.nextReply(channel, count -> channel.drop(count, "noise"));
      reply.ifPresent(this::stray);
    } while (reply.isPresent());
  }

  @Override
  public void start(Lease lease) {
    debts = lines.join(monitor.port(), lease);
  }

  @Override
  public void stop(Lease lease) {
    lines.leave(monitor.port(), lease);
  }

  @Override
  public String describe(boolean sent, byte[] frame) {
    return Packets.describe(sent, frame);
  }

  private void stray(Reply reply) {
    debts.stray(reply);
    if (reply instanceof Reply.Answer) {
      work.count("late-replies");
    }
  }
}
