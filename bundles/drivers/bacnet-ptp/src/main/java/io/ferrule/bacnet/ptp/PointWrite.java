package io.ferrule.bacnet.ptp;

import io.ferrule.api.point.Value;
import io.ferrule.api.point.WriteResult;
import io.ferrule.bacnet.application.Apdu;
import io.ferrule.bacnet.application.WriteProperty;
import io.ferrule.bacnet.encoding.Datum;
import io.ferrule.bacnet.encoding.Encoder;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.DeviceRow;
import io.ferrule.polling.Command;
import io.ferrule.polling.Job;

/** Commands or releases one object. */
final class PointWrite implements Requester.Asker {
  private final Job.Write<DeviceRow<Target>> job;

  PointWrite(Job.Write<DeviceRow<Target>> job) {
    this.job = job;
  }

  static Datum encode(Command<DeviceRow<Target>> command) throws BadInput {
    DeviceRow<Target> row = command.point().address();
    Value value = command.value();
    return value == null
        ? Datum.NULL
        : row.address().family().encode(row.conversion().toRaw(value));
  }

  void send(Requester requester, int usualPriority) {
    Command<DeviceRow<Target>> command = job.commands().get(0);
    Target target = command.point().address().address();
    try {
      Datum datum = encode(command);
      requester.write(
          new WriteProperty(
              target.value(), Encoder.of(datum), target.priority().orElse(usualPriority)),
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
      job.done(new WriteResult(WriteResult.Outcome.REJECTED, Replies.refusal(reply)));
    } else {
      // A device may abort after it has acted.
      job.noReply(Replies.refusal(reply));
    }
  }

  @Override
  public void unanswered(String why) {
    job.noReply(why);
  }

  @Override
  public void cutOff(String why) {
    job.noReply(why);
  }
}
