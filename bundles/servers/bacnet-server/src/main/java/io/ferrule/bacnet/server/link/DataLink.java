package io.ferrule.bacnet.server.link;

import io.ferrule.api.config.Status;
import io.ferrule.api.port.TracedFrame;
import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.network.Npdu;
import java.util.List;
import java.util.Optional;

/**
 * Carries NPDUs on one network. A link runs its timers on its own thread, so that a busy server
 * never delays it. Every method may be called on any thread, and only starting and closing may
 * block.
 */
public interface DataLink extends AutoCloseable {
  /** The MAC address that means every station. */
  Octets BROADCAST = Octets.EMPTY;

  /** Called on the link's thread, so it must not block. */
  interface LinkListener {
    /** The link can reach other devices: after it starts, and again after each outage. */
    void up();

    void received(ReceivedNpdu received);
  }

  void start(LinkListener listener);

  /** The recent frames of a link that is on no port. A port keeps its own trace. */
  default Optional<List<TracedFrame>> trace(long after) {
    return Optional.empty();
  }

  /** Queues an NPDU. One that cannot be queued or sent is dropped and counted. */
  void send(Octets mac, Npdu npdu);

  /** Like {@link #send}, for the first answer to a request, which a link may be waiting for. */
  default void reply(ReceivedNpdu request, Npdu npdu) {
    send(request.source(), npdu);
  }

  /** While this is false, announcements and notifications wait, which leaves room for replies. */
  boolean hasRoom();

  NetworkPortInfo portInfo();

  /** Sets the highest address at which an MS/TP node looks for masters. Other links have none. */
  default void setMaxMaster(int address) {}

  /** The link's own state and statistics; the server adds its own. */
  Status status();

  /** Stops passing on received NPDUs, if it can keep them for the next link. It still sends. */
  default void pause() {}

  /** Sends what is queued if that takes little time. Afterwards the listener is not called. */
  @Override
  void close();
}
