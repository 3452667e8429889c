package io.ferrule.itests.ppi;

import static java.util.Objects.requireNonNull;

import io.ferrule.testkit.Hex;
import io.ferrule.testkit.Pty;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Station 2 on a pty, written on bare bytes. VW(2n) holds 7n+3 until it is written, AIW(2n) holds
 * 100n, each Q byte is 05 and each I byte is 82. Every reply takes one poll that is not ready.
 */
final class ScriptedPlc implements AutoCloseable {
  private static final byte[] ACK = {(byte) 0xE5};

  /** The parameters and data of each write, in hex. */
  final List<String> writes = new CopyOnWriteArrayList<>();

  /** Changes each reply before it is sent. */
  volatile UnaryOperator<byte[]> replyFilter = UnaryOperator.identity();

  private final Pty pty = new Pty();
  private final Map<Integer, ByteBuffer> areas = new HashMap<>();
  private final Thread thread = new Thread(this::serve, "wired-plc");
  private volatile boolean closed;
  private byte[] pending = {};
  private byte[] lastAnswer = {};
  private int lastControl;
  private boolean polled;

  ScriptedPlc() {
    fill(0x84, 1024, n -> 7 * n + 3);
    fill(0x06, 32, n -> 100 * n);
    fill(0x82, 8, n -> 0x0505);
    fill(0x81, 8, n -> 0x8282);
    thread.setDaemon(true);
    thread.start();
  }

  String path() {
    return pty.path().toString();
  }

  /** Changes a double word of V memory, as the PLC's program would. */
  void setVd(int offset, int value) {
    requireNonNull(areas.get(0x84)).putInt(offset, value);
  }

  @Override
  public void close() {
    closed = true;
    pty.close();
  }

  private void fill(int area, int words, IntUnaryOperator word) {
    ByteBuffer bytes = ByteBuffer.allocate(2 * words);
    IntStream.range(0, words).forEach(n -> bytes.putShort((short) word.applyAsInt(n)));
    areas.put(area, bytes);
  }

  private void serve() {
    while (!closed) {
      byte[] first = pty.readSome(1, Duration.ofSeconds(1));
      if (first.length == 1) {
        byte[] body = pty.read(first[0] == 0x68 ? (pty.read(3)[0] & 0xFF) + 2 : 5);
        if (body[2] == 0x6C || body[2] != lastControl) {
          lastAnswer =
              body.length > 5 ? request(Arrays.copyOfRange(body, 3, body.length - 2)) : poll();
        }
        lastControl = body[2];
        pty.write(replyFilter.apply(lastAnswer.clone()));
      }
    }
  }

  private byte[] request(byte[] pdu) {
    if (pending.length > 0) {
      return Hex.bytes("10 00 02 02 04 16");
    }
    String parameters =
        pdu[10] == (byte) 0xF0 ? "F000 0001 0001 00F0" : Hex.of(Arrays.copyOfRange(pdu, 10, 12));
    byte[] data =
        switch (pdu[10]) {
          case 4 -> read(ByteBuffer.wrap(pdu));
          case 5 -> write(ByteBuffer.wrap(pdu));
          default -> new byte[0];
        };
    pending =
        Hex.bytes(
            "000208 3203 0000 %02X%02X %04X %04X 0000 %s %s"
                .formatted(
                    pdu[4],
                    pdu[5],
                    Hex.bytes(parameters).length,
                    data.length,
                    parameters,
                    Hex.of(data)));
    polled = false;
    return ACK;
  }

  private byte[] poll() {
    if (pending.length == 0 || !polled) {
      polled = true;
      return ACK;
    }
    byte[] body = pending;
    pending = new byte[0];
    int sum = IntStream.range(0, body.length).map(i -> body[i]).sum() & 0xFF;
    return Hex.bytes(
        "68 %1$02X %1$02X 68 %2$s %3$02X 16".formatted(body.length, Hex.of(body), sum));
  }

  private byte[] read(ByteBuffer job) {
    ByteBuffer out = ByteBuffer.allocate(240 - 14);
    for (int item = 12; item < job.capacity(); item += 12) {
      int length = job.getShort(item + 4) * (job.get(item + 3) == 4 ? 2 : 1);
      out.position(out.position() + out.position() % 2)
          .putShort((short) 0xFF04)
          .putShort((short) (8 * length));
      out.put(area(job, item).slice(job.getChar(item + 10) / 8, length));
    }
    return Arrays.copyOf(out.array(), out.position());
  }

  private byte[] write(ByteBuffer job) {
    writes.add(Hex.of(Arrays.copyOfRange(job.array(), 10, job.capacity())));
    area(job, 12).put(job.getChar(22) / 8, job, 28, job.capacity() - 28);
    return new byte[] {(byte) 0xFF};
  }

  private ByteBuffer area(ByteBuffer job, int item) {
    return requireNonNull(areas.get(job.get(item + 8) & 0xFF));
  }
}
