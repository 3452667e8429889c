package io.ferrule.api.port;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.Optional;
import org.osgi.annotation.versioning.ProviderType;

/** A borrowed UDP socket. What arrives waits here until it is taken. Thread-safe. */
@ProviderType
public interface UdpSocket extends AutoCloseable {
  /** The maximum number of waiting datagrams. Beyond it the oldest is lost. */
  int CAPACITY = 1024;

  /** A longer datagram is cut to this many bytes. */
  int LONGEST = 1600;

  /** One datagram, and when it came. */
  record Datagram(InetSocketAddress sender, ByteBuffer bytes, long arrivedAt) {}

  /**
   * Removes the oldest datagram, without waiting for one.
   *
   * @throws IOException if the socket has failed; close it and borrow another
   */
  Optional<Datagram> take() throws IOException;

  /**
   * Sends without waiting, also to a broadcast address. Returns false if the system's send buffer
   * was full. A socket on all addresses sends from the one that the receiver last sent to.
   */
  boolean send(InetSocketAddress to, byte[] datagram) throws IOException;

  /** Like {@link #send}, to the sender of a datagram and from the address that it was sent to. */
  default boolean reply(Datagram request, byte[] datagram) throws IOException {
    return send(request.sender(), datagram);
  }

  /** How many datagrams were lost because the queue was full, since the socket was borrowed. */
  long lost();

  /** Returns the socket. It keeps receiving for 10 s, for the next holder of the same address. */
  @Override
  void close();
}
