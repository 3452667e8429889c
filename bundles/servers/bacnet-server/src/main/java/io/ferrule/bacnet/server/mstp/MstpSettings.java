package io.ferrule.bacnet.server.mstp;

import io.ferrule.api.config.Settings;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.Keys;
import io.ferrule.mapping.Parser;
import io.ferrule.mapping.Parsers;
import java.time.Duration;

/**
 * The keys of an MS/TP master node.
 *
 * @param maxMaster the highest address at which it looks for other masters
 * @param maxInfoFrames how many frames it may send while it holds the token
 * @param usageTimeout how long another master may take to use the token or answer a poll
 * @param replyDelay how long a request waits for its reply before that is postponed
 */
public record MstpSettings(
    String port,
    int mac,
    int maxMaster,
    int maxInfoFrames,
    Duration usageTimeout,
    Duration replyDelay) {
  private static final int LAST_MASTER = 127;

  /** Reads and checks every key, also when the server has no port. */
  public static MstpSettings read(Settings settings) {
    Keys keys = new Keys(settings);
    int mac = keys.integer("mac", 1, 0, LAST_MASTER);
    int maxMaster = keys.integer("max.master", LAST_MASTER, 1, LAST_MASTER);
    if (mac > maxMaster) {
      settings.error("max.master", "is below this node's own mac, " + mac);
    }
    return new MstpSettings(
        settings.get("port", ""),
        mac,
        maxMaster,
        keys.integer("max.frames", 10, 1, 255),
        keys.get("usage.timeout", "50ms", millis(20, 400)),
        keys.get("reply.delay", "200ms", millis(0, 240)));
  }

  private static Parser<Duration> millis(int least, int most) {
    return text -> {
      Duration time = Parsers.duration(Duration.ZERO).parse(text);
      if (time.toMillis() < least || time.toMillis() > most) {
        throw BadInput.expected("a time from " + least + "ms to " + most + "ms", text);
      }
      return time;
    };
  }
}
