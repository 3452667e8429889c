package io.ferrule.simulator.cm4;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.Arrays;

/** One ammonia monitor. Point 4 may be disabled, and its fault history has one unread fault. */
final class SimulatedCm4Monitor {
  static final byte NAK = 0x21;

  private static final byte ACK = 0x20;
  private static final byte UNKNOWN_COMMAND = 0x67;
  private static final int LEVEL_1 = 250;
  private static final int LEVEL_2 = 500;

  private final int address;
  private final LocalDateTime start;
  private final AmmoniaLeak leak;
  private final boolean fourPoints;
  private boolean faultRead;

  SimulatedCm4Monitor(int address, LocalDateTime start, AmmoniaLeak leak, boolean fourPoints) {
    this.fourPoints = fourPoints;
    this.address = address;
    this.start = start;
    this.leak = leak;
  }

  /** Takes a command with its data, and gives the reply's code with its data. */
  byte[] answer(byte[] request, Duration uptime) {
    ByteBuffer out = ByteBuffer.allocate(64).put(request[0]);
    putDateTime(out, start.plus(uptime));
    switch (request[0]) {
      case 0x28 -> out.clear().put(ACK);
      case 0x30 -> putSystemInformation(out);
      case 0x31 -> putUnitStatus(out, uptime);
      case 0x37 -> putPointStatus(out, request.length > 1 ? (request[1] & 3) + 1 : 1, uptime);
      case 0x3D -> putFaultHistory(out);
      case 0x45 -> putFloatingStatus(out, uptime);
      default -> out.clear().put(UNKNOWN_COMMAND);
    }
    return Arrays.copyOf(out.array(), out.position());
  }

  private void putSystemInformation(ByteBuffer out) {
    putWords(out, 1000 + address, 0x030C, 0xFFFF, 0x1234, 0x5678);
    out.put((byte) 0);
  }

  private void putUnitStatus(ByteBuffer out, Duration uptime) {
    int summary = 0;
    for (int point = 1; point <= 4; point++) {
      summary |= range(leak.at(point, uptime)) << (2 * (point - 1));
    }
    // Monitoring, with the Chemcassette counter on and a bit for each point that is enabled.
    putWords(out, fourPoints ? 0x1E09 : 0x0E09);
    out.put((byte) (faultRead ? 0 : 0x02)).put((byte) summary);
    putWords(out, 2400, 21, 45, 12, flow(1), flow(2), flow(3), flow(4));
    out.put((byte) 0x1F).put((byte) 0);
  }

  private void putPointStatus(ByteBuffer out, int point, Duration uptime) {
    if (isDisabled(point)) {
      out.put(new byte[22]).put((byte) 0x01);
      return;
    }
    int tenths = leak.at(point, uptime);
    out.put("NH3-II".getBytes(US_ASCII)).put((byte) 0x81);
    putWords(out, flow(point));
    putDateTime(out, start.plus(leak.averageStart(uptime)));
    putDateTime(out, start.plus(uptime));
    putWords(out, leak.average(point, uptime), tenths);
    out.put((byte) alarm(tenths)).put((byte) 0);
  }

  private void putFaultHistory(ByteBuffer out) {
    out.put((byte) 1);
    putDateTime(out, start.minusHours(1));
    out.put((byte) 9).put((byte) (faultRead ? 0xC1 : 0x81));
    faultRead = true;
  }

  private void putFloatingStatus(ByteBuffer out, Duration uptime) {
    out.put((byte) (faultRead ? 0x01 : 0x11));
    for (int point = 1; point <= 4; point++) {
      int tenths = leak.at(point, uptime);
      out.putFloat(tenths / 10f);
      putWords(out, flow(point));
      out.put((byte) (isDisabled(point) ? 0x03 : alarm(tenths) << 6 | range(tenths) << 4));
    }
  }

  private boolean isDisabled(int point) {
    return point == 4 && !fourPoints;
  }

  private int flow(int point) {
    return isDisabled(point) ? 0 : 180 + point;
  }

  private static int alarm(int tenths) {
    if (tenths >= LEVEL_2) {
      return 2;
    }
    return tenths >= LEVEL_1 ? 1 : 0;
  }

  private static int range(int tenths) {
    return tenths == 0 ? 0 : alarm(tenths) + 1;
  }

  private static void putDateTime(ByteBuffer out, LocalDateTime at) {
    putWords(
        out,
        (at.getYear() - 1980) << 9 | at.getMonthValue() << 5 | at.getDayOfMonth(),
        at.getHour() << 11 | at.getMinute() << 5 | at.getSecond() / 2);
  }

  private static void putWords(ByteBuffer out, int... words) {
    for (int word : words) {
      out.putShort((short) word);
    }
  }
}
