package io.ferrule.bacnet.ptp.client.point;

import io.ferrule.api.point.Value;
import io.ferrule.api.point.WriteResult;
import io.ferrule.bacnet.application.Apdu;
import io.ferrule.bacnet.application.WriteProperty;
import io.ferrule.bacnet.encoding.Datum;
import io.ferrule.bacnet.encoding.Encoder;
import io.ferrule.bacnet.ptp.client.request.ConfirmedRequester;
import io.ferrule.bacnet.ptp.client.request.ReplyInterpreter;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.DeviceRow;
import io.ferrule.polling.Command;
import io.ferrule.polling.Job;
import java.util.Optional;

/** Commands or releases one object. */
public final class PresentValueWrite implements ConfirmedRequester.ReplyListener {
  private final Job.Write<DeviceRow<RemoteObject>> job;

  public PresentValueWrite(Job.Write<DeviceRow<RemoteObject>> job) {
    this.job = job;
  }

  public static Datum encode(Command<DeviceRow<RemoteObject>> command) throws BadInput {
    DeviceRow<RemoteObject> row = command.point().address();
    Value value = command.value();
    return value == null
        ? Datum.NULL
        : row.address().family().encode(row.conversion().toRaw(value));
  }

  /**
   * The value that the point has once the device has taken this command; empty for a release or a
   * bad value.
   */
  public static Optional<Value> readsBackAs(Command<DeviceRow<RemoteObject>> command) {
    DeviceRow<RemoteObject> row = command.point().address();
    try {
      Value raw = row.address().family().decode(encode(command));
      return Optional.of(row.conversion().toEngineering(raw));
    } catch (BadInput noReading) {
      return Optional.empty();
    }
  }

  public void send(ConfirmedRequester requester, int usualPriority) {
    Command<DeviceRow<RemoteObject>> command = job.commands().get(0);
    RemoteObject remoteObject = command.point().address().address();
    try {
      Datum datum = encode(command);
      requester.write(
          new WriteProperty(
              remoteObject.value(),
              Encoder.of(datum),
              remoteObject.priority().orElse(usualPriority)),
          () -> !job.ended() && !job.expired(),
          this);
    } catch (BadInput bad) {
      job.done(new WriteResult(WriteResult.Outcome.BAD_VALUE, String.valueOf(bad.getMessage())));
    }
  }

  @Override
  public void replied(Apdu.Reply reply) {
    if (reply instanceof Apdu.SimpleAck) {
      job.done(WriteResult.CONFIRMED);
    } else if (reply instanceof Apdu.Failure || reply instanceof Apdu.Reject) {
      job.done(new WriteResult(WriteResult.Outcome.REJECTED, ReplyInterpreter.failureText(reply)));
    } else {
      // A device may abort after it has acted.
      job.noReply(ReplyInterpreter.failureText(reply));
    }
  }

  @Override
  public void timedOut(String why) {
    job.noReply(why);
  }

  @Override
  public void linkFailed(String why) {
    job.noReply(why);
  }
}
