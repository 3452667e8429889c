package io.ferrule.bacnet.server.device;

import io.ferrule.bacnet.server.store.StoredRow;

/**
 * When a subscription or a DeviceCommunicationControl duration ends, on the monotonic clock;
 * possibly never.
 */
public record ExpiryTime(boolean never, long at) {
  private static final long SECOND = 1_000_000_000L;

  /** BACnet says "never" with 0. */
  public static ExpiryTime after(long seconds, long now) {
    return new ExpiryTime(seconds == 0, now + seconds * SECOND);
  }

  public static ExpiryTime read(StoredRow row) {
    return new ExpiryTime(row.flag(), row.number());
  }

  public boolean passed(long now) {
    return !never && now - at >= 0;
  }

  /** Rounded up, since 0 would mean never. */
  public long secondsLeft(long now) {
    return never ? 0 : Math.max(1, (at - now + SECOND - 1) / SECOND);
  }
}
