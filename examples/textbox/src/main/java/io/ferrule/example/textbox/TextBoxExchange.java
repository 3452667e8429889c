package io.ferrule.example.textbox;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;

import io.ferrule.api.event.Sample;
import io.ferrule.api.point.Value;
import io.ferrule.api.point.WriteResult;
import io.ferrule.api.point.WriteResult.Outcome;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.DeviceRow;
import io.ferrule.polling.Exchange;
import io.ferrule.polling.Job;
import io.ferrule.polling.Line;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One request and its reply. */
final class TextBoxExchange implements Exchange {
  private static final Pattern REPLY = Pattern.compile("(\\d{1,2})(?:=(-?\\d{1,18})|([!?]))\r");

  private final Job<DeviceRow<Integer>> job;
  private final Line line;
  private final DeviceRow<Integer> row;

  TextBoxExchange(Job<DeviceRow<Integer>> job, Line line) {
    this.job = job;
    this.line = line;
    this.row =
        job instanceof Job.Write<DeviceRow<Integer>> write
            ? write.commands().get(0).point().address()
            : ((Job.Read<DeviceRow<Integer>>) job).points().get(0).address();
  }

  Exchange send() {
    if (job instanceof Job.Write<DeviceRow<Integer>> write) {
      try {
        Value raw = row.conversion().toRaw(requireNonNull(write.commands().get(0).value()));
        line.send(("W" + row.address() + "=" + raw + "\r").getBytes(US_ASCII));
      } catch (BadInput bad) {
        write.done(new WriteResult(Outcome.BAD_VALUE, String.valueOf(bad.getMessage())));
      }
    } else {
      line.send(("R" + row.address() + "\r").getBytes(US_ASCII));
    }
    return this;
  }

  @Override
  public void received() {
    while (!job.ended()) {
      String waiting = new String(line.channel().copy(line.channel().available()), US_ASCII);
      int length = waiting.indexOf('\r') + 1;
      if (length == 0) {
        return;
      }
      Matcher reply = REPLY.matcher(waiting.substring(0, length));
      if (reply.matches() && matchesRequest(reply)) {
        line.channel().take(length);
        end(reply);
      } else {
        line.damaged(length, "not the reply that is due");
      }
    }
  }

  @Override
  public void timedOut() {
    job.noReply(line.silence());
  }

  /** A late reply to an earlier request must not be taken as the reply to this one. */
  private boolean matchesRequest(Matcher reply) {
    boolean rightKind =
        job instanceof Job.Write<?> ? reply.group(3) != null : !"!".equals(reply.group(3));
    return rightKind && Integer.parseInt(reply.group(1)) == row.address();
  }

  private void end(Matcher reply) {
    boolean refused = "?".equals(reply.group(3));
    if (job instanceof Job.Write<DeviceRow<Integer>> write) {
      write.done(
          refused ? new WriteResult(Outcome.REJECTED, "the box refused") : WriteResult.CONFIRMED);
    } else if (job instanceof Job.Read<DeviceRow<Integer>> read) {
      if (refused) {
        read.refused("the box has no channel " + row.address());
      } else {
        read.answered(List.of(sample(Long.parseLong(reply.group(2)))));
      }
    }
  }

  private Sample sample(long raw) {
    try {
      return Sample.good(row.name(), row.conversion().toEngineering(Value.of(raw)), "");
    } catch (BadInput bad) {
      return Sample.fault(row.name(), String.valueOf(bad.getMessage()));
    }
  }
}
