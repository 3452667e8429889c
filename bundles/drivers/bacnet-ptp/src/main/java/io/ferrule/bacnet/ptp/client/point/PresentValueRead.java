package io.ferrule.bacnet.ptp.client.point;

import io.ferrule.bacnet.application.Apdu;
import io.ferrule.bacnet.application.ErrorCode;
import io.ferrule.bacnet.application.Outcome;
import io.ferrule.bacnet.application.PropertyId;
import io.ferrule.bacnet.application.PropertyRef;
import io.ferrule.bacnet.encoding.Malformed;
import io.ferrule.bacnet.ptp.client.request.ConfirmedRequester;
import io.ferrule.bacnet.ptp.client.request.ReplyInterpreter;
import io.ferrule.mapping.DeviceRow;
import io.ferrule.polling.Job;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads the value and status flags of a group's objects: in one request, or one by one. */
public final class PresentValueRead implements ConfirmedRequester.ReplyListener {
  private final Job.Read<DeviceRow<RemoteObject>> job;
  private final ConfirmedRequester requester;
  private final ReadMultiplePlanner readPlanner;
  private final boolean multiple;
  private final List<PropertyRef> properties;
  private final Map<PropertyRef, Outcome> results = new HashMap<>();
  private int next;

  public PresentValueRead(
      Job.Read<DeviceRow<RemoteObject>> job,
      ConfirmedRequester requester,
      ReadMultiplePlanner readPlanner) {
    this.job = job;
    this.requester = requester;
    this.readPlanner = readPlanner;
    this.multiple = readPlanner.multiple();
    // Status_Flags is read after the value, so that it shows any fault that affected the value.
    this.properties =
        job.points().stream()
            .map(point -> point.address().address())
            .flatMap(remoteObject -> Stream.of(remoteObject.value(), remoteObject.flags()))
            .distinct()
            .toList();
  }

  public List<PropertyRef> properties() {
    return properties;
  }

  public void send() {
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
  public void timedOut(String why) {
    if (multiple) {
      readPlanner.multipleUnanswered();
    }
    job.noReply(why);
  }

  @Override
  public void linkFailed(String why) {
    job.noReply(why);
  }

  private void repliedToMultiple(Apdu.Reply reply) throws Malformed {
    if (reply instanceof Apdu.ComplexAck ack) {
      readPlanner.multipleAnswered();
      results.putAll(ReplyInterpreter.results(ack));
      finish();
    } else if (ReplyInterpreter.tooLong(reply)) {
      readPlanner.tooLong(properties.size() / 2);
      job.again();
    } else if (ReplyInterpreter.unsupported(reply)) {
      readPlanner.unsupported();
      job.again();
    } else if (reply instanceof Apdu.Failure && properties.size() == 2) {
      // The error may be about the flags alone, which only separate requests can tell.
      new PresentValueRead(job, requester, new ReadMultiplePlanner(false, () -> {})).send();
    } else {
      job.refused(ReplyInterpreter.failureText(reply));
    }
  }

  private void repliedToSingle(Apdu.Reply reply) throws Malformed {
    PropertyRef asked = properties.get(next++);
    Optional<ErrorCode> error = ReplyInterpreter.error(reply);
    readPlanner.singleAnswered();
    if (reply instanceof Apdu.ComplexAck ack) {
      Optional.ofNullable(ReplyInterpreter.results(ack).get(asked))
          .ifPresent(found -> results.put(asked, found));
    } else if (error.isPresent()) {
      results.put(asked, error.get());
      // An object with no value needs no flags.
      next += asked.property() == PropertyId.PRESENT_VALUE ? 1 : 0;
    } else {
      job.refused(ReplyInterpreter.failureText(reply));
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
        job.points().stream()
            .map(point -> SampleDecoder.sample(point.address(), results))
            .toList());
  }
}
