package io.ferrule.modbus.slave.serial;

import io.ferrule.modbus.Octets;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * Recognises the slave's own replies when an adapter echoes them and the port's {@code echo} is not
 * set. The reply to a single write is a copy of the request, so its echo looks like the master
 * writing again. Other replies show whether the line echoes. Until that is known, a copy that comes
 * at once counts as an echo.
 */
public final class ReplyEchoFilter {
  private static final byte[] NONE = {};

  /**
   * Missing echoes in a row before the line counts as clean. One is not enough, because an echo
   * that is taken for a request would repeat a write without end.
   */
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

  @SuppressWarnings("EnumOrdinal") // The note's tag changes with its layout.
  public void save(ByteBuffer note) {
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

  /** Whether the bytes from this index match the last reply so far, and may be its echo. */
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

  /** Whether a frame is the echo of a reply. Call it once for each complete frame. */
  public boolean isEcho(byte[] frame, long arrivedAt, RtuTiming timing) {
    boolean copy = Arrays.equals(frame, awaited);
    if (copy && !copiesRequest) {
      line = LineEcho.ECHOES;
    } else if (line == LineEcho.CLEAN) {
      awaited = NONE;
      return false;
    }
    long window = line == LineEcho.ECHOES ? timing.expiry() : timing.gap();
    if (copy && (!copiesRequest || arrivedAt - leftAt < window)) {
      awaited = NONE;
    } else if (Arrays.equals(frame, overtaken) && arrivedAt - overtakenUntil < 0) {
      overtaken = NONE;
    } else {
      missed(timing);
      return false;
    }
    misses = 0;
    return true;
  }

  private void missed(RtuTiming timing) {
    if (awaited.length > 0 && !disturbed) {
      if (line == LineEcho.UNKNOWN || ++misses == MISSES_TO_FORGET) {
        line = LineEcho.CLEAN;
      } else if (copiesRequest) {
        overtaken = awaited;
        overtakenUntil = leftAt + timing.gap();
      }
    }
    awaited = NONE;
  }
}
