package io.ferrule.polling;

import io.ferrule.api.event.Sample;
import java.time.Duration;
import java.util.List;

/**
 * The result of {@link Devices#readOnce}.
 *
 * @param samples empty unless the device answered
 * @param failure why there are no samples; else empty
 * @param refused the device rejected the request, so it is of no use to send it again
 * @param time from the request to its end
 */
public record SingleRead(List<Sample> samples, String failure, boolean refused, Duration time) {
  public SingleRead {
    samples = List.copyOf(samples);
  }
}
