package io.ferrule.ppi;

import io.ferrule.testkit.Hex;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * An S7-200 on bare bytes, which shares no code with the driver. The byte at offset n of every area
 * holds n until it is written.
 */
final class FakePlc {
  private static final byte[] ACK = {(byte) 0xE5};

  /** The parameters and data of each job that it has run, in hex. */
  final List<String> jobs = new ArrayList<>();

  /** Replies by job, both in hex; a reply is a whole PDU, whose reference is filled in. */
  final Map<String, String> canned = new HashMap<>();

  int pduSize = 240;
  int memorySize = 10_240;
  int notReadyPolls;

  private final int station;
  private final Map<Integer, Byte> written = new HashMap<>();
  private byte[] pending = {};
  private byte[] lastAnswer = {};
  private int lastControl;
  private int polls;

  FakePlc(int station) {
    this.station = station;
  }

  static byte[] frame(int to, int from, int control, byte[] pdu) {
    int sum = to + from + control;
    for (byte each : pdu) {
      sum += each;
    }
    int length = pdu.length + 3;
    String head = pdu.length == 0 ? "10" : "68 %02X %02X 68".formatted(length, length);
    return Hex.bytes(
        "%s %02X %02X %02X %s %02X 16".formatted(head, to, from, control, Hex.of(pdu), sum & 0xFF));
  }

  /** As after a master has restarted between its request and its poll. */
  void holdsReply(String pdu) {
    pending = Hex.bytes(pdu);
  }

  List<String> writes() {
    return jobs.stream().filter(job -> job.startsWith("05")).toList();
  }

  byte[] answer(byte[] frame) {
    int control = frame[frame[0] == 0x68 ? 6 : 3];
    if ((control & 0x10) == 0 || control != lastControl) {
      lastAnswer =
          frame[0] == 0x68 ? request(Arrays.copyOfRange(frame, 7, frame.length - 2)) : poll();
    }
    lastControl = control;
    return lastAnswer;
  }

  private byte[] request(byte[] pdu) {
    if (pending.length > 0) {
      return frame(0, station, 0x02, new byte[0]);
    }
    String job = Hex.of(Arrays.copyOfRange(pdu, 10, pdu.length));
    jobs.add(job);
    pending = Hex.bytes(canned.containsKey(job) ? canned.get(job) : run(pdu));
    if (Math.max(pdu.length, pending.length) > pduSize) {
      pending = Hex.bytes("32 02 00 00 00 00 00 00 00 00 85 00");
    }
    pending[4] = pdu[4];
    pending[5] = pdu[5];
    polls = 0;
    return ACK;
  }

  private byte[] poll() {
    if (pending.length == 0 || polls++ < notReadyPolls) {
      return ACK;
    }
    byte[] reply = frame(0, station, 0x08, pending);
    pending = new byte[0];
    return reply;
  }

  private String run(byte[] pdu) {
    if (pdu[10] == (byte) 0xF0) {
      return "32 03 0000 0000 0008 0000 0000 F0 00 0001 0001 %04X".formatted(pduSize);
    }
    ByteBuffer in = ByteBuffer.wrap(pdu);
    int dataAt = 12 + 12 * pdu[11];
    StringBuilder data = new StringBuilder();
    for (int item = 12; item < 12 + 12 * pdu[11]; item += 12) {
      int length = in.getShort(item + 4) * (pdu[item + 3] == 4 ? 2 : 1);
      int place = in.getInt(item + 8) >>> 3;
      boolean outside = (place & 0x1F_FFFF) + length > memorySize;
      if (pdu[10] == 4) {
        data.append(data.length() % 4 == 0 ? "" : "00");
        data.append(outside ? "05000000" : read(place, length));
      } else {
        for (int i = 0; i < length && pdu[item + 3] != 1; i++) {
          written.put(place + i, pdu[dataAt + 4 + i]);
        }
        dataAt += 4 + length + length % 2;
        data.append(outside ? "05" : "FF");
      }
    }
    return "32 03 0000 0000 0002 %04X 0000 %02X %02X %s"
        .formatted(data.length() / 2, pdu[10], pdu[11], data);
  }

  private String read(int place, int length) {
    return IntStream.range(place, place + length)
        .mapToObj(at -> "%02X".formatted(written.getOrDefault(at, (byte) at)))
        .collect(Collectors.joining("", "FF04%04X".formatted(8 * length), ""));
  }
}
