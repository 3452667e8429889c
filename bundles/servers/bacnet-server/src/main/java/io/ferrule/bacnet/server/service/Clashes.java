package io.ferrule.bacnet.server.service;

import io.ferrule.api.port.Loop;
import java.time.Duration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tells of other devices that use a number of ours. One is logged for each spell. */
final class Clashes {
  private static final Logger LOG = LoggerFactory.getLogger(Clashes.class);
  private static final long SHOWN = Duration.ofHours(1).toNanos();

  private final String server;
  private final Loop loop;
  private final Network network;
  private volatile String clash = "";
  private volatile long clashAt;

  Clashes(String server, Loop loop, Network network) {
    this.server = server;
    this.loop = loop;
    this.network = network;
  }

  void report(Peer other, String what, String key) {
    String words =
        network.show(other) + " also uses " + what + "; change " + key + " here or there";
    if (last().isEmpty()) {
      LOG.warn("{}: {}", server, words);
    }
    clashAt = loop.now();
    clash = words;
  }

  /** The last one within the hour, or empty; called on any thread. */
  String last() {
    return loop.now() - clashAt < SHOWN ? clash : "";
  }
}
