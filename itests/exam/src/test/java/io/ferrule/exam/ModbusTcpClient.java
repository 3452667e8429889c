package io.ferrule.exam;

import static org.junit.Assert.assertEquals;

import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HexFormat;

/** A Modbus TCP master that keeps one connection and never retries. PDUs are in hex. */
final class ModbusTcpClient implements AutoCloseable {
  private static final HexFormat HEX = HexFormat.of().withUpperCase();

  private final Socket socket;
  private final int unit;
  private short transaction;

  ModbusTcpClient(int unit, Duration timeout) throws IOException {
    this(ChillerScenario.MODBUS_PORT, unit, timeout);
  }

  ModbusTcpClient(int port, int unit, Duration timeout) throws IOException {
    this.unit = unit;
    socket = new Socket(InetAddress.getLoopbackAddress(), port);
    socket.setSoTimeout((int) timeout.toMillis());
  }

  String exchange(String pdu) throws IOException {
    byte[] bytes = HEX.parseHex(pdu.replace(" ", ""));
    ByteBuffer request = ByteBuffer.allocate(7 + bytes.length);
    request.putShort(++transaction).putInt(bytes.length + 1).put((byte) unit).put(bytes);
    socket.getOutputStream().write(request.array());
    DataInputStream in = new DataInputStream(socket.getInputStream());
    assertEquals(transaction, in.readShort());
    byte[] reply = new byte[in.readInt()];
    in.readFully(reply);
    assertEquals(unit, reply[0]);
    return HEX.formatHex(reply, 1, reply.length);
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
