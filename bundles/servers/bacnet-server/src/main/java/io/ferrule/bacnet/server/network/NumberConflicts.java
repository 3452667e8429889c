package io.ferrule.bacnet.server.network;

import io.ferrule.api.port.Loop;
import java.time.Duration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reports other devices that use one of this server's device instances or its virtual network
 * number. A conflict is logged only if there was none in the hour before.
 */
public final class NumberConflicts {
  private static final Logger LOG = LoggerFactory.getLogger(NumberConflicts.class);
  private static final long SHOWN = Duration.ofHours(1).toNanos();

  private final String server;
  private final Loop loop;
  private final NpduSender network;
  private volatile String conflict = "";
  private volatile long conflictAt;

  public NumberConflicts(String server, Loop loop, NpduSender network) {
    this.server = server;
    this.loop = loop;
    this.network = network;
  }

  public void report(PeerAddress other, String what, String key) {
    String message =
        network.show(other) + " also uses " + what + "; change " + key + " here or there";
    if (last().isEmpty()) {
      LOG.warn("{}: {}", server, message);
    }
    conflictAt = loop.now();
    conflict = message;
  }

  /** The last conflict within the hour, or empty. Any thread may call it. */
  public String last() {
    return loop.now() - conflictAt < SHOWN ? conflict : "";
  }
}
