package io.ferrule.example.textbox;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.ferrule.api.port.Channel;
import io.ferrule.mapping.DeviceRow;
import io.ferrule.polling.Dialect;
import io.ferrule.polling.Exchange;
import io.ferrule.polling.FieldPoint;
import io.ferrule.polling.Job;
import io.ferrule.polling.Line;
import java.time.Duration;
import java.util.List;

/** The protocol's rules for the line. */
final class TextBoxDialect implements Dialect<DeviceRow<Integer>> {
  /** A request names one channel. */
  @Override
  public List<List<FieldPoint<DeviceRow<Integer>>>> planReads(
      List<FieldPoint<DeviceRow<Integer>>> points) {
    return points.stream().map(List::of).toList();
  }

  @Override
  public Exchange begin(Job<DeviceRow<Integer>> job, Line line) {
    return new TextBoxExchange(job, line).send();
  }

  @Override
  public Duration gap(Channel channel) {
    return Duration.ofNanos(2 * channel.characterTime());
  }

  @Override
  public Duration quietAfterTimeout() {
    return Duration.ofMillis(200);
  }

  @Override
  public String describe(boolean sent, byte[] frame) {
    return new String(frame, US_ASCII).replaceAll("\\P{Graph}", "");
  }
}
