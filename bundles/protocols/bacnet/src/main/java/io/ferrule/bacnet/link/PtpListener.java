package io.ferrule.bacnet.link;

import io.ferrule.bacnet.encoding.Octets;
import org.osgi.annotation.versioning.ConsumerType;

/** What the user of a link hears, on the port's loop. */
@ConsumerType
public interface PtpListener {
  /** Both ends have agreed on a new connection. */
  void connected();

  /** The connection is gone, and with it all that waited to be sent. */
  void disconnected(String why);

  void received(Octets npdu);

  /** Something has happened, so what {@link PtpLink} says of its state may have changed. */
  default void changed() {}
}
