package io.ferrule.bacnet.server.service;

import io.ferrule.api.config.Settings;
import io.ferrule.mapping.Keys;
import java.time.Duration;

/**
 * The checked keys of the application services.
 *
 * @param password for DeviceCommunicationControl; empty if none is asked for
 * @param broadcastsReplies I-Am and I-Have go to all, and not only to who asked
 */
public record ServiceSettings(
    Duration readTimeout,
    Duration writeTimeout,
    int maxSubscriptions,
    String password,
    boolean broadcastsReplies) {
  private static final int LONGEST_PASSWORD = 20;

  private enum DiscoveryReply {
    DIRECT,
    BROADCAST
  }

  public static ServiceSettings read(Settings settings) {
    Keys keys = new Keys(settings);
    String password = settings.get("password", "");
    if (password.length() > LONGEST_PASSWORD) {
      settings.error("password", "BACnet allows at most " + LONGEST_PASSWORD + " characters");
    }
    return new ServiceSettings(
        keys.period("read.timeout", "2s"),
        keys.period("write.timeout", "2500ms"),
        keys.integer("cov.limit", 10_000, 0, 50_000),
        password,
        keys.choice("discovery.reply", DiscoveryReply.DIRECT) == DiscoveryReply.BROADCAST);
  }

  /** Leaves out the password. */
  @Override
  public String toString() {
    return "ServiceSettings";
  }
}
