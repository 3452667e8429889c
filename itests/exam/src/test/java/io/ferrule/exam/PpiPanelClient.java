package io.ferrule.exam;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.HexFormat;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/** An operator panel at station 0, which asks station 2 over TCP and never repeats a request. */
final class PpiPanelClient implements AutoCloseable {
  private static final HexFormat HEX = HexFormat.of().withUpperCase();
  private static final int ACKNOWLEDGED = 0xE5;

  private final Socket socket;
  private final DataInputStream in;
  private final Lock turn = new ReentrantLock(true);
  private short reference;

  PpiPanelClient(int port, Duration timeout) throws IOException {
    socket = new Socket(InetAddress.getLoopbackAddress(), port);
    socket.setSoTimeout((int) timeout.toMillis());
    in = new DataInputStream(socket.getInputStream());
  }

  /** Reads a word of V memory. Gives the reply's parameters and data, in hex. */
  String read(int address) throws IOException {
    return exchange("0000 0401 120A1002 0002 0001 84 %06X".formatted(8 * address));
  }

  String write(int address, int value) throws IOException {
    return exchange(
        "0006 0501 120A1002 0002 0001 84 %06X 0004 0010 %04X".formatted(8 * address, value));
  }

  private String exchange(String request) throws IOException {
    turn.lock();
    try {
      return askAndPoll(request);
    } finally {
      turn.unlock();
    }
  }

  private String askAndPoll(String request) throws IOException {
    String id = HEX.toHexDigits(++reference);
    send(frame(("02006C 3201 0000" + id + "000E" + request).replace(" ", "")));
    assertEquals(ACKNOWLEDGED, in.readUnsignedByte());
    long end = System.nanoTime() + Waiting.PATIENCE.toNanos();
    int polls = 0;
    do {
      assertTrue("the station never became ready", System.nanoTime() - end < 0);
      send(polls++ % 2 == 0 ? "1002005C5E16" : "1002007C7E16");
    } while (in.readUnsignedByte() == ACKNOWLEDGED);
    int length = in.readUnsignedByte();
    String rest = HEX.formatHex(in.readNBytes(length + 4));
    String body = rest.substring(4, rest.length() - 4);
    assertEquals(frame(body).substring(4), rest);
    assertEquals("00020832030000" + id, body.substring(0, 18));
    return body.substring(30);
  }

  private static String frame(String body) {
    int sum = 0;
    for (byte each : HEX.parseHex(body)) {
      sum += each;
    }
    return "68%1$02X%1$02X68%2$s%3$02X16".formatted(body.length() / 2, body, sum & 0xFF);
  }

  private void send(String frame) throws IOException {
    socket.getOutputStream().write(HEX.parseHex(frame));
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
