package io.ferrule.bacnet.server.link;

import io.ferrule.bacnet.encoding.Octets;
import java.time.Duration;

/**
 * One received NPDU. It is compared by identity, since a repeat has the same content, so it is not
 * a record.
 */
public final class ReceivedNpdu {
  private final Octets source;
  private final boolean broadcast;
  private final Octets npdu;
  private final Duration age;

  public ReceivedNpdu(Octets source, boolean broadcast, Octets npdu) {
    this(source, broadcast, npdu, Duration.ZERO);
  }

  public ReceivedNpdu(Octets source, boolean broadcast, Octets npdu, Duration age) {
    this.source = source;
    this.broadcast = broadcast;
    this.npdu = npdu;
    this.age = age;
  }

  /** The MAC address of the station that sent it. */
  public Octets source() {
    return source;
  }

  public boolean broadcast() {
    return broadcast;
  }

  public Octets npdu() {
    return npdu;
  }

  /** How long it had waited when the link passed it on, for example during a bundle update. */
  public Duration age() {
    return age;
  }
}
