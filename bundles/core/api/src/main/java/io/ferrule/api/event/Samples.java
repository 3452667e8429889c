package io.ferrule.api.event;

import java.util.List;

/**
 * All the samples from one reply of a device.
 *
 * @param askedAt when the request began; a point written since then ignores this reply
 */
public record Samples(String device, long askedAt, long answeredAt, List<Sample> samples)
    implements Message {
  public Samples {
    samples = List.copyOf(samples);
  }
}
