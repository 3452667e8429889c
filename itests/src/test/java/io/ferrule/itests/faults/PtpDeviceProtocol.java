package io.ferrule.itests.faults;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;

/** The answering end of a BACnet PTP link, in front of a {@link BacnetController}. */
final class PtpDeviceProtocol implements DeviceProtocol {
  private static final byte[] CALL = "BACnet\r".getBytes(StandardCharsets.US_ASCII);
  private static final long ACK_WAIT = Duration.ofMillis(200).toNanos();
  private static final int MOST_WAITING = 8;
  private static final int ESCAPE = 0x10;
  private static final int HEARTBEAT = 0x01;
  private static final int DATA = 0x02;
  private static final int ACK = 0x06;
  private static final int CONNECT_REQUEST = 0x0C;
  private static final int CONNECT_RESPONSE = 0x0D;
  private static final int DISCONNECT_REQUEST = 0x0E;
  private static final int DISCONNECT_RESPONSE = 0x0F;

  private final Queue<byte[]> outbox = new ArrayDeque<>();
  private boolean connected;
  private int expected;
  private int sequence;
  private long repeatAt;

  @Override
  public int length(byte[] bytes) {
    if (bytes[0] != 0x55) {
      return bytes[0] == CALL[0] ? CALL.length : -1;
    }
    byte[] plain = unstuffed(bytes);
    if (plain.length < 6) {
      return 0;
    }
    int size = ByteBuffer.wrap(plain).getChar(3);
    int at = 0;
    for (int left = size == 0 ? 6 : 8 + size; left > 0; left--) {
      at += at < bytes.length && bytes[at] == ESCAPE ? 2 : 1;
    }
    return at;
  }

  @Override
  public int addressee(byte[] frame) {
    byte[] plain = unstuffed(frame);
    boolean sound =
        Arrays.equals(frame, CALL)
            || (plain.length >= 6 && Arrays.equals(frame, frame(plain[2], data(plain))));
    return sound ? BacnetController.INSTANCE : -1;
  }

  @Override
  public List<byte[]> answer(FieldDevice device, byte[] frame) {
    if (frame[0] == CALL[0]) {
      powerOff();
      return List.of(frame(CONNECT_REQUEST));
    }
    byte[] plain = unstuffed(frame);
    int type = plain[2];
    if (type == CONNECT_RESPONSE) {
      connected = true;
      return List.of(frame(HEARTBEAT));
    } else if (type == DISCONNECT_REQUEST) {
      powerOff();
      return List.of(frame(DISCONNECT_RESPONSE));
    } else if (!connected) {
      return List.of();
    }
    List<byte[]> frames = new ArrayList<>();
    if (type <= HEARTBEAT) {
      frames.add(frame(HEARTBEAT));
    } else if ((type & ~1) == DATA) {
      frames.add(frame(ACK + (type & 1)));
      if ((type & 1) == expected) {
        expected ^= 1;
        byte[] reply = BacnetController.answer(device, data(plain));
        if (reply.length > 0 && outbox.size() < MOST_WAITING && outbox.add(reply)) {
          frames.addAll(outbox.size() == 1 ? sendOldest() : List.of());
        }
      }
    } else if ((type & 1) == sequence && !outbox.isEmpty()) {
      if (type <= ACK + 1) {
        outbox.remove();
        sequence ^= 1;
      }
      frames.addAll(sendOldest());
    }
    return frames;
  }

  @Override
  public List<byte[]> overdue() {
    return System.nanoTime() - repeatAt < 0 ? List.of() : sendOldest();
  }

  @Override
  public void powerOff() {
    connected = false;
    expected = 0;
    sequence = 0;
    outbox.clear();
  }

  private List<byte[]> sendOldest() {
    repeatAt = System.nanoTime() + ACK_WAIT;
    return outbox.isEmpty() ? List.of() : List.of(frame(DATA + sequence, outbox.element()));
  }

  private static byte[] data(byte[] plain) {
    return Arrays.copyOfRange(plain, 6, Math.max(6, plain.length - 2));
  }

  private static byte[] frame(int type, byte... data) {
    ByteBuffer plain = ByteBuffer.allocate(data.length == 0 ? 6 : 8 + data.length);
    plain.putChar((char) 0x55FF).put((byte) type).putChar((char) data.length);
    plain.put((byte) ~DeviceProtocol.crc(plain.array(), 2, 5, 0x81, 0xFF));
    if (data.length > 0) {
      int crc = ~DeviceProtocol.crc(data, 0, data.length, 0x8408, 0xFFFF);
      plain.put(data).putShort(Short.reverseBytes((short) crc));
    }
    ByteArrayOutputStream wire = new ByteArrayOutputStream();
    for (byte each : plain.array()) {
      boolean special = each == ESCAPE || each == 0x11 || each == 0x13;
      wire.writeBytes(special ? new byte[] {ESCAPE, (byte) (each | 0x80)} : new byte[] {each});
    }
    return wire.toByteArray();
  }

  private static byte[] unstuffed(byte[] bytes) {
    ByteArrayOutputStream plain = new ByteArrayOutputStream();
    for (int i = 0; i < bytes.length; i++) {
      if (bytes[i] != ESCAPE) {
        plain.write(i > 0 && bytes[i - 1] == ESCAPE ? bytes[i] & 0x7F : bytes[i]);
      }
    }
    return plain.toByteArray();
  }
}
