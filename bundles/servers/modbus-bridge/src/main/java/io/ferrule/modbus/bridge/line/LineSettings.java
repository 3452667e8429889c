package io.ferrule.modbus.bridge.line;

import io.ferrule.api.port.Channel;
import io.ferrule.mapping.Keys;
import io.ferrule.modbus.Framing;
import io.ferrule.modbus.link.MasterFrames;
import java.time.Duration;
import java.util.Optional;

/**
 * How a bridge uses the field port.
 *
 * @param configuredFraming empty for the port's usual framing
 * @param late how long after its timeout to keep watching for a late reply
 * @param delay idle time before a request, in addition to the protocol's
 * @param queueTimeout how long a request may wait before it is sent
 */
public record LineSettings(
    Optional<Framing> configuredFraming,
    HeaderCheck header,
    Duration timeout,
    Duration late,
    Duration delay,
    Duration queueTimeout) {

  /** Whether the transaction id and the length in a Modbus TCP reply are trusted. */
  public enum HeaderCheck {
    STRICT,
    LENIENT
  }

  public static LineSettings read(Keys keys) {
    return new LineSettings(
        keys.get("framing", "auto", MasterFrames::parseFraming),
        keys.choice("header", HeaderCheck.STRICT),
        keys.period("timeout", "1s"),
        keys.duration("late", "3s"),
        keys.duration("delay", "0ms"),
        keys.period("queue.timeout", "5s"));
  }

  Framing framingOn(Channel channel) {
    return configuredFraming.orElse(Framing.usualOn(channel.medium()));
  }

  boolean lenient() {
    return header == HeaderCheck.LENIENT;
  }

  /** The idle time before a request, in nanoseconds. */
  long gapOn(Channel channel) {
    return MasterFrames.gap(channel.characterTime()).plus(delay).toNanos();
  }
}
