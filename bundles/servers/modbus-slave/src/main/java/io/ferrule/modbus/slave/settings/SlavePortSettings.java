package io.ferrule.modbus.slave.settings;

import io.ferrule.api.port.Channel;
import io.ferrule.mapping.Keys;
import io.ferrule.mapping.Parsers;
import io.ferrule.modbus.Framing;
import java.time.Duration;
import java.util.Map;

/** The keys that all slaves on one port must set alike. */
public record SlavePortSettings(
    FramingChoice framing, Duration frameGap, Duration expiry, Duration handover) {
  /** The values of the key {@code framing}. */
  public enum FramingChoice {
    AUTO,
    RTU,
    ASCII,
    TCP
  }

  public static SlavePortSettings read(Keys keys) {
    return new SlavePortSettings(
        keys.choice("framing", FramingChoice.AUTO),
        keys.period("frame.gap", "100ms"),
        keys.period("request.expiry", "1s"),
        keys.period("handover.timeout", "2s"));
  }

  public Framing framingOn(Channel.Medium medium) {
    return switch (framing) {
      case AUTO -> Framing.usualOn(medium);
      case RTU -> Framing.RTU;
      case ASCII -> Framing.ASCII;
      case TCP -> Framing.TCP;
    };
  }

  /** Whether a session with the other settings would split the bytes into frames differently. */
  public boolean framesDifferently(SlavePortSettings other, Channel.Medium medium) {
    return framingOn(medium) != other.framingOn(medium)
        || !frameGap.equals(other.frameGap)
        || !expiry.equals(other.expiry);
  }

  public Map<String, String> byKey() {
    return Map.of(
        "framing", Parsers.word(framing),
        "frame.gap", Parsers.print(frameGap),
        "request.expiry", Parsers.print(expiry),
        "handover.timeout", Parsers.print(handover));
  }
}
