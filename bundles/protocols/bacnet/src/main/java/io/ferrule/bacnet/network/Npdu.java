package io.ferrule.bacnet.network;

import io.ferrule.bacnet.encoding.Decoder;
import io.ferrule.bacnet.encoding.Encoder;
import io.ferrule.bacnet.encoding.Malformed;
import io.ferrule.bacnet.encoding.Octets;
import org.jspecify.annotations.Nullable;

/**
 * A network layer message.
 *
 * @param hops how many more routers it may cross; sent only with a destination
 * @param priority 0 (normal) to 3 (life safety); a reply has that of its request
 * @param forRouters the payload is a {@link RouterMessage} and not an APDU
 */
public record Npdu(
    @Nullable Address destination,
    @Nullable Address source,
    int hops,
    int priority,
    boolean expectsReply,
    boolean forRouters,
    Octets payload) {
  private static final int VERSION = 1;
  private static final int FOR_ROUTERS = 0x80;
  private static final int HAS_DESTINATION = 0x20;
  private static final int HAS_SOURCE = 0x08;
  private static final int EXPECTS_REPLY = 0x04;
  private static final int PRIORITY = 0x03;
  private static final int MOST_HOPS = 255;

  /** Carries an APDU at normal priority. */
  public static Npdu of(
      @Nullable Address destination, @Nullable Address source, boolean expectsReply, Octets apdu) {
    return new Npdu(destination, source, MOST_HOPS, 0, expectsReply, false, apdu);
  }

  /** Carries a network layer message to a router on the same link. */
  public static Npdu of(RouterMessage message) {
    return new Npdu(null, null, MOST_HOPS, 0, false, true, message.encode());
  }

  /** Carries an APDU back to where this one came from. */
  public Npdu reply(@Nullable Address from, Octets apdu) {
    return new Npdu(source, from, MOST_HOPS, priority, false, false, apdu);
  }

  /** Carries a router's message back to where this one came from. */
  public Npdu reply(RouterMessage message) {
    return new Npdu(source, null, MOST_HOPS, priority, false, true, message.encode());
  }

  public static Npdu decode(Octets octets) throws Malformed {
    Decoder in = new Decoder(octets);
    int version = in.octet();
    if (version != VERSION) {
      throw new Malformed("network protocol version " + version);
    }
    int control = in.octet();
    Address destination = (control & HAS_DESTINATION) == 0 ? null : address(in);
    Address source = (control & HAS_SOURCE) == 0 ? null : address(in);
    if (source != null
        && (source.mac().length() == 0 || source.network() == Address.EVERYONE.network())) {
      throw new Malformed("its source is a broadcast address");
    }
    return new Npdu(
        destination,
        source,
        destination == null ? MOST_HOPS : in.octet(),
        control & PRIORITY,
        (control & EXPECTS_REPLY) != 0,
        (control & FOR_ROUTERS) != 0,
        in.rest());
  }

  public Octets encode() {
    Encoder out = new Encoder().octet(VERSION);
    out.octet(
        (forRouters ? FOR_ROUTERS : 0)
            | (destination == null ? 0 : HAS_DESTINATION)
            | (source == null ? 0 : HAS_SOURCE)
            | (expectsReply ? EXPECTS_REPLY : 0)
            | priority);
    address(out, destination);
    address(out, source);
    if (destination != null) {
      out.octet(hops);
    }
    return out.octets(payload).done();
  }

  private static Address address(Decoder in) throws Malformed {
    return new Address(in.word(), in.octets(in.octet()));
  }

  private static void address(Encoder out, @Nullable Address address) {
    if (address != null) {
      out.word(address.network()).octet(address.mac().length()).octets(address.mac());
    }
  }
}
