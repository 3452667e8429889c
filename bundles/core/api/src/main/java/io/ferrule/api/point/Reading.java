package io.ferrule.api.point;

import org.jspecify.annotations.Nullable;

/**
 * The current value and quality of a point.
 *
 * @param value the last value that the device gave, whatever the quality; null if it gave none
 * @param reason why the quality is not good; else empty
 * @param readAt when the value arrived; meaningless without a value
 * @param raw the bytes that the value came from, in hex; may be empty
 */
public record Reading(
    @Nullable Value value, Quality quality, String reason, long readAt, String raw) {

  public boolean good() {
    return quality == Quality.GOOD;
  }
}
