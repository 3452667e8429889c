package io.ferrule.transport.net;

import io.ferrule.transport.port.BufferedChannel;
import java.net.InetSocketAddress;

/** The datagrams to and from one peer of a {@code udp://} port. Each frame is one datagram. */
final class UdpChannel extends BufferedChannel {
  private final UdpLink link;
  private final InetSocketAddress peer;

  UdpChannel(UdpLink link, String label, InetSocketAddress peer) {
    super(link, label, false);
    this.link = link;
    this.peer = peer;
  }

  InetSocketAddress peer() {
    return peer;
  }

  /**
   * The rest of an earlier datagram is dropped, or the two could join into a frame that nobody
   * sent. Only a serial device server, whose port has a baud rate, sends a frame in pieces.
   */
  void receive(byte[] bytes, int count) {
    if (characterTime() == 0) {
      discard(available(), "left over from an earlier datagram");
    }
    arrived(bytes, count, System.nanoTime());
  }

  @Override
  protected void transmit(byte[] frame) {
    link.send(frame, peer);
  }

  @Override
  public String noReplyAdvice() {
    return link.unreachable();
  }

  /** The socket belongs to the link. */
  @Override
  protected void release() {}

  @Override
  public void close(String why) {
    end(why);
  }
}
