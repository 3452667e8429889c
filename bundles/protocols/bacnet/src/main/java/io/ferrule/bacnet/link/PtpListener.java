package io.ferrule.bacnet.link;

import io.ferrule.bacnet.encoding.Octets;
import org.osgi.annotation.versioning.ConsumerType;

/** The events of a {@link PtpLink}. They are called on the port's loop. */
@ConsumerType
public interface PtpListener {
  /** Both ends have agreed on a new connection. */
  void connected();

  /** The connection is lost, and all NPDUs that were queued are dropped. */
  void disconnected(String why);

  void received(Octets npdu);

  /** The state of the {@link PtpLink}, such as whether it is ready, may have changed. */
  default void changed() {}
}
