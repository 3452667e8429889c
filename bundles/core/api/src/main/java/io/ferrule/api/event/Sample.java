package io.ferrule.api.event;

import io.ferrule.api.point.Quality;
import io.ferrule.api.point.Value;
import org.jspecify.annotations.Nullable;

/**
 * The value and quality of one point, from one request to its device.
 *
 * @param point the name within its device
 * @param value null leaves the point's last value in place
 * @param raw the bytes that the value came from, in hex; may be empty
 */
public record Sample(
    String point, @Nullable Value value, Quality quality, String reason, String raw) {

  public static Sample good(String point, Value value, String raw) {
    return new Sample(point, value, Quality.GOOD, "", raw);
  }

  public static Sample fault(String point, String reason) {
    return new Sample(point, null, Quality.FAULT, reason, "");
  }
}
