package io.ferrule.modbus.slave.session;

import io.ferrule.api.port.Channel;
import io.ferrule.modbus.Frame;
import io.ferrule.modbus.Framing;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Requests that were received but not answered when the port was released. None of them writes, so
 * the next holder can safely carry them out again.
 */
final class UnansweredReads {
  private static final int MAX_BYTES = 12 * 1024;
  private static final int ENTRY_HEADER = 2 * Long.BYTES + Short.BYTES;

  private final Map<Long, List<UnansweredRead>> byChannel = new HashMap<>();
  private int bytes;

  /** A request, and when its last byte came. */
  record UnansweredRead(Frame frame, long askedAt) {}

  static UnansweredReads restore(ByteBuffer note) {
    UnansweredReads reads = new UnansweredReads();
    for (int end = note.getInt() + note.position(); note.position() < end; ) {
      long key = note.getLong();
      long askedAt = note.getLong();
      byte[] frame = new byte[note.getShort()];
      note.get(frame);
      reads.of(key).add(new UnansweredRead(Framing.TCP.decode(frame), askedAt));
    }
    return reads;
  }

  /** False if there is no room for it. */
  boolean add(Channel channel, Framing framing, UnansweredRead read) {
    int size = ENTRY_HEADER + Framing.TCP.encode(read.frame()).length;
    if (bytes + size > MAX_BYTES) {
      return false;
    }
    bytes += size;
    of(key(channel, framing)).add(read);
    return true;
  }

  List<UnansweredRead> take(Channel channel, Framing framing) {
    List<UnansweredRead> reads = byChannel.remove(key(channel, framing));
    return reads == null ? List.of() : reads;
  }

  void save(ByteBuffer note) {
    note.putInt(bytes);
    byChannel.forEach(
        (key, reads) -> {
          for (UnansweredRead read : reads) {
            byte[] frame = Framing.TCP.encode(read.frame());
            note.putLong(key).putLong(read.askedAt()).putShort((short) frame.length).put(frame);
          }
        });
  }

  private List<UnansweredRead> of(long key) {
    return byChannel.computeIfAbsent(key, absent -> new ArrayList<>());
  }

  /** The next holder sees the same channel object, unless the channel was opened again. */
  private static long key(Channel channel, Framing framing) {
    return (long) System.identityHashCode(channel) << Integer.SIZE
        | Integer.toUnsignedLong((channel.label() + framing).hashCode());
  }
}
