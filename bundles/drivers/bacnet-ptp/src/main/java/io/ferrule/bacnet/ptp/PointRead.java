package io.ferrule.bacnet.ptp;

import io.ferrule.bacnet.application.Apdu;
import io.ferrule.bacnet.application.ErrorCode;
import io.ferrule.bacnet.application.Outcome;
import io.ferrule.bacnet.application.PropertyId;
import io.ferrule.bacnet.application.PropertyRef;
import io.ferrule.bacnet.encoding.Malformed;
import io.ferrule.mapping.DeviceRow;
import io.ferrule.polling.Job;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads the value and status flags of a group's objects: in one request, or one by one. */
final class PointRead implements Requester.Asker {
  private final Job.Read<DeviceRow<Target>> job;
  private final Requester requester;
  private final Packing packing;
  private final boolean multiple;
  private final List<PropertyRef> properties;
  private final Map<PropertyRef, Outcome> results = new HashMap<>();
  private int next;

  PointRead(Job.Read<DeviceRow<Target>> job, Requester requester, Packing packing) {
    this.job = job;
    this.requester = requester;
    this.packing = packing;
    this.multiple = packing.multiple();
    // The flags come second, so that they show a fault that spoilt the value.
    this.properties =
        job.points().stream()
            .map(point -> point.address().address())
            .flatMap(target -> Stream.of(target.value(), target.flags()))
            .distinct()
            .toList();
  }

  List<PropertyRef> properties() {
    return properties;
  }

  void send() {
    if (multiple) {
      requester.read(properties, this);
    } else {
      requester.read(properties.get(next), this);
    }
  }

  @Override
  public void replied(Apdu.Reply reply) {
    try {
      if (multiple) {
        repliedToMultiple(reply);
      } else {
        repliedToSingle(reply);
      }
    } catch (Malformed malformed) {
      job.refused("the device's reply is malformed: " + malformed.getMessage());
    }
  }

  @Override
  public void unanswered(String why) {
    if (multiple) {
      packing.multipleUnanswered();
    }
    job.noReply(why);
  }

  @Override
  public void cutOff(String why) {
    job.noReply(why);
  }

  private void repliedToMultiple(Apdu.Reply reply) throws Malformed {
    if (reply instanceof Apdu.ComplexAck ack) {
      packing.multipleAnswered();
      results.putAll(Replies.results(ack));
      finish();
    } else if (Replies.tooLong(reply)) {
      packing.tooLong(properties.size() / 2);
      job.again();
    } else if (Replies.unsupported(reply)) {
      packing.unsupported();
      job.again();
    } else if (reply instanceof Apdu.Failure && properties.size() == 2) {
      // The error may be about the flags alone, which only separate requests can tell.
      new PointRead(job, requester, new Packing(false, () -> {})).send();
    } else {
      job.refused(Replies.refusal(reply));
    }
  }

  private void repliedToSingle(Apdu.Reply reply) throws Malformed {
    PropertyRef asked = properties.get(next++);
    Optional<ErrorCode> error = Replies.error(reply);
    packing.singleAnswered();
    if (reply instanceof Apdu.ComplexAck ack) {
      Optional.ofNullable(Replies.results(ack).get(asked))
          .ifPresent(found -> results.put(asked, found));
    } else if (error.isPresent()) {
      results.put(asked, error.get());
      // An object with no value needs no flags.
      next += asked.property() == PropertyId.PRESENT_VALUE ? 1 : 0;
    } else {
      job.refused(Replies.refusal(reply));
      return;
    }
    if (next < properties.size()) {
      send();
    } else {
      finish();
    }
  }

  private void finish() {
    job.answered(
        job.points().stream().map(point -> Sampler.sample(point.address(), results)).toList());
  }
}
