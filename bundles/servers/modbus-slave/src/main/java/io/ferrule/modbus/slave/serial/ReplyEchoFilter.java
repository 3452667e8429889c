package io.ferrule.modbus.slave.serial;

import io.ferrule.modbus.Octets;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * Knows our own replies when an adapter echoes them and the port's {@code echo} is not set. The
 * reply to a single write is a copy of the request, so its echo looks like the master writing
 * again; what other replies have shown of the line decides, and until then a prompt copy is an
 * echo.
 */
public final class ReplyEchoFilter {
  private static final byte[] NONE = {};

  /** To forget an echo wrongly would repeat a write without end, so one miss is not enough. */
  private static final int MISSES_TO_FORGET = 3;

  private enum LineEcho {
    UNKNOWN,
    ECHOES,
    CLEAN
  }

  private volatile LineEcho line;
  private byte[] awaited = NONE;
  private boolean copiesRequest;
  private long leftAt;
  private boolean disturbed;
  private int misses;

  /** The reply to a write, whose echo may follow a frame that the adapter was still holding. */
  private byte[] overtaken = NONE;

  private long overtakenUntil;

  public ReplyEchoFilter(boolean possible) {
    line = possible ? LineEcho.UNKNOWN : LineEcho.CLEAN;
  }

  public static ReplyEchoFilter restore(ByteBuffer note) {
    ReplyEchoFilter echo = new ReplyEchoFilter(true);
    echo.line = LineEcho.values()[note.get()];
    byte[] reply = new byte[note.getShort()];
    note.get(reply);
    echo.sent(reply, note.get() != 0, note.getLong());
    return echo;
  }

  @SuppressWarnings("EnumOrdinal")
  public // The note's tag changes with its layout.
  void save(ByteBuffer note) {
    note.put((byte) line.ordinal()).putShort((short) awaited.length).put(awaited);
    note.put((byte) (copiesRequest ? 1 : 0)).putLong(leftAt);
  }

  /** Whether the line is known to echo; any thread may ask. */
  public boolean lineEchoes() {
    return line == LineEcho.ECHOES;
  }

  public void sent(byte[] reply, boolean sameAsRequest, long goneAt) {
    awaited = reply;
    copiesRequest = sameAsRequest;
    leftAt = goneAt;
    disturbed = false;
  }

  /** The dropped bytes may have been the echo, so its absence proves nothing. */
  public void noise() {
    disturbed = true;
  }

  /** Whether the bytes from here on are, so far, those of the reply that may come back. */
  boolean comesAt(Octets in, int from) {
    if (line == LineEcho.CLEAN || awaited.length == 0) {
      return false;
    }
    for (int i = 0; i < awaited.length && from + i < in.size(); i++) {
      if (in.at(from + i) != Byte.toUnsignedInt(awaited[i])) {
        return false;
      }
    }
    return true;
  }

  /** Hears each whole frame once, and says whether it is our own. */
  public boolean isEcho(byte[] frame, long arrivedAt, RtuTiming silences) {
    boolean copy = Arrays.equals(frame, awaited);
    if (copy && !copiesRequest) {
      line = LineEcho.ECHOES;
    } else if (line == LineEcho.CLEAN) {
      awaited = NONE;
      return false;
    }
    long window = line == LineEcho.ECHOES ? silences.expiry() : silences.gap();
    if (copy && (!copiesRequest || arrivedAt - leftAt < window)) {
      awaited = NONE;
    } else if (Arrays.equals(frame, overtaken) && arrivedAt - overtakenUntil < 0) {
      overtaken = NONE;
    } else {
      missed(silences);
      return false;
    }
    misses = 0;
    return true;
  }

  private void missed(RtuTiming silences) {
    if (awaited.length > 0 && !disturbed) {
      if (line == LineEcho.UNKNOWN || ++misses == MISSES_TO_FORGET) {
        line = LineEcho.CLEAN;
      } else if (copiesRequest) {
        overtaken = awaited;
        overtakenUntil = leftAt + silences.gap();
      }
    }
    awaited = NONE;
  }
}
