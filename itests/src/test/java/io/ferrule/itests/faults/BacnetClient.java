package io.ferrule.itests.faults;

import io.ferrule.itests.faults.WriteChecker.WriteOutcome;
import io.ferrule.testkit.Hex;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;
import java.util.Set;

/** A BACnet/IP client on loopback. Slot n is analog input n, or analog output n if writable. */
final class BacnetClient implements ProtocolClient {
  private static final int APDU = 6;
  private static final int SIMPLE_ACK = 0x20;
  private static final int COMPLEX_ACK = 0x30;
  private static final int ERROR = 0x50;
  private static final int OBJECT_SIZE = 23;
  private static final int FAULT_FLAG = 0x40;

  /** Device-busy, operational-problem, unknown-object, value-out-of-range, write-access-denied. */
  private static final Set<Integer> NOT_SENT = Set.of(3, 25, 31, 37, 40);

  private final int port;
  private final FaultInjector injector;
  private DatagramSocket socket = open();
  private byte invoke;

  BacnetClient(int port, FaultInjector injector) {
    this.port = port;
    this.injector = injector;
  }

  @Override
  public Optional<float[]> read(int slot) throws NoReplyException {
    StringBuilder request = new StringBuilder("0E");
    for (int i = 0; i < PointGroup.SIZE; i++) {
      request.append("0C %08X 1E 0955 096F 1F".formatted(slot + i));
    }
    byte[] reply = exchange(request.toString());
    if (reply[0] != COMPLEX_ACK || reply.length != 3 + PointGroup.SIZE * OBJECT_SIZE) {
      return Optional.empty();
    }
    for (int end = 3 + OBJECT_SIZE; end <= reply.length; end += OBJECT_SIZE) {
      if ((reply[end - 3] & FAULT_FLAG) != 0) {
        return Optional.empty();
      }
    }
    return Optional.of(ProtocolClient.floats(reply, 13, OBJECT_SIZE));
  }

  @Override
  public WriteOutcome write(int slot, float value) throws NoReplyException {
    byte[] reply =
        exchange(
            "0F 0C 0040%04X 1955 3E 44%08X 3F 4908".formatted(slot, Float.floatToIntBits(value)));
    if (reply[0] == SIMPLE_ACK) {
      return WriteOutcome.CONFIRMED;
    }
    boolean denied = reply[0] == ERROR && NOT_SENT.contains((int) reply[6]);
    return denied ? WriteOutcome.NOT_SENT : WriteOutcome.UNKNOWN;
  }

  /**
   * After a timeout it opens a new socket, so that a late reply cannot match a reused invoke id.
   */
  private byte[] exchange(String service) throws NoReplyException {
    byte[] request = Hex.bytes("810A 0000 0104 0005 %02X %s".formatted(++invoke, service));
    ByteBuffer.wrap(request).putShort(2, (short) request.length);
    injector.send(request, this::send);
    DatagramPacket reply = new DatagramPacket(new byte[1500], 1500);
    try {
      do {
        socket.receive(reply);
      } while (reply.getPort() != port || reply.getData()[APDU + 1] != invoke);
      return Arrays.copyOfRange(reply.getData(), APDU, reply.getLength());
    } catch (IOException e) {
      DatagramSocket old = socket;
      socket = open();
      old.close();
      throw new NoReplyException();
    }
  }

  private void send(byte[] bytes) {
    try {
      socket.send(new DatagramPacket(bytes, bytes.length, InetAddress.getLoopbackAddress(), port));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static DatagramSocket open() {
    try {
      DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress());
      socket.setSoTimeout((int) TIMEOUT.toMillis());
      return socket;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    socket.close();
  }
}
