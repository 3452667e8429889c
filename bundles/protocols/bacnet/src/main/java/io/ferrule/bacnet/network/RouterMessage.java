package io.ferrule.bacnet.network;

import io.ferrule.bacnet.encoding.Decoder;
import io.ferrule.bacnet.encoding.Encoder;
import io.ferrule.bacnet.encoding.Malformed;
import io.ferrule.bacnet.encoding.Octets;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/**
 * A network layer message, such as Who-Is-Router-To-Network. It prints decoded.
 *
 * @param reason why a message was rejected; 0 in the other types
 * @param networks the networks that it is about; none in a type that has no constant here
 */
public record RouterMessage(int type, int reason, List<Integer> networks) {
  public static final int WHO_IS_ROUTER = 0;
  public static final int I_AM_ROUTER = 1;
  public static final int REJECT = 3;
  public static final int BUSY = 4;
  public static final int AVAILABLE = 5;

  /** A reason for {@link #REJECT}. */
  public static final int NO_ROUTE = 1;

  public RouterMessage {
    networks = List.copyOf(networks);
  }

  public static RouterMessage iAmRouter(int network) {
    return new RouterMessage(I_AM_ROUTER, 0, List.of(network));
  }

  public static RouterMessage decode(Octets payload) throws Malformed {
    Decoder in = new Decoder(payload);
    int type = in.octet();
    int reason = type == REJECT ? in.octet() : 0;
    List<Integer> networks = new ArrayList<>();
    boolean lists = type <= I_AM_ROUTER || (type >= REJECT && type <= AVAILABLE);
    while (lists && in.hasMore()) {
      networks.add(in.word());
    }
    return new RouterMessage(type, reason, networks);
  }

  /** Whether this is a Who-Is-Router that the router to that network has to answer. */
  public boolean asksFor(int network) {
    return type == WHO_IS_ROUTER && (networks.isEmpty() || networks.contains(network));
  }

  Octets encode() {
    Encoder out = new Encoder().octet(type);
    if (type == REJECT) {
      out.octet(reason);
    }
    networks.forEach(out::word);
    return out.done();
  }

  @Override
  public String toString() {
    String about = networks.stream().map(network -> " " + network).collect(Collectors.joining(","));
    return switch (type) {
      case WHO_IS_ROUTER -> "Who-Is-Router-To-Network" + about;
      case I_AM_ROUTER -> "I-Am-Router-To-Network" + about;
      case REJECT -> "Reject-Message-To-Network" + about + ": " + reasonText();
      case BUSY -> "Router-Busy-To-Network" + about;
      case AVAILABLE -> "Router-Available-To-Network" + about;
      default -> "network message " + type;
    };
  }

  private String reasonText() {
    return switch (reason) {
      case NO_ROUTE -> "no route to that network";
      case 2 -> "the router is busy";
      case 3 -> "unknown message type";
      case 4 -> "the message is too long";
      case 5 -> "security error";
      case 6 -> "the MAC address has the wrong length";
      default -> "reason " + reason;
    };
  }
}
