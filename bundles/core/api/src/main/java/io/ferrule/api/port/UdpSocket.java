package io.ferrule.api.port;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.Optional;
import org.osgi.annotation.versioning.ProviderType;

/** A borrowed UDP socket. What arrives waits here until it is taken. Thread-safe. */
@ProviderType
public interface UdpSocket extends AutoCloseable {
  /** The most datagrams that wait. Beyond it the oldest is lost. */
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

  /** Sends without waiting, also to a broadcast address; false if the system had no room. */
  boolean send(InetSocketAddress to, byte[] datagram) throws IOException;

  /** How many datagrams found no room, since it was borrowed. */
  long lost();

  /** Gives it back. It receives for 10 s more, for whoever borrows the same address next. */
  @Override
  void close();
}
