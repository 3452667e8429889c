package io.ferrule.bacnet.link.ptp;

import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.link.PtpSettings;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.OptionalInt;

/** Encodes the state of a live connection, so that the next user of the port can continue it. */
public final class PtpHandover {
  private static final int DIGEST_LENGTH = 32;

  private PtpHandover() {}

  public static Octets write(PtpSettings settings, String channel, int session, long now) {
    ByteBuffer out = ByteBuffer.allocate(DIGEST_LENGTH + Long.BYTES + 1);
    return Octets.of(out.put(digest(settings, channel)).putLong(now).put((byte) session).array());
  }

  /**
   * The saved data transfer state. Empty if role, channel or password differ, or if a Heartbeat is
   * overdue.
   */
  public static OptionalInt read(Octets note, PtpSettings settings, String channel, long now) {
    if (note.length() != DIGEST_LENGTH + Long.BYTES + 1
        || !note.slice(0, DIGEST_LENGTH).equals(Octets.of(digest(settings, channel)))) {
      return OptionalInt.empty();
    }
    ByteBuffer in = ByteBuffer.wrap(note.toArray()).position(DIGEST_LENGTH);
    return now - in.getLong() < settings.heartbeat().toNanos()
        ? OptionalInt.of(in.get())
        : OptionalInt.empty();
  }

  /** The digest includes the password, so that a changed password forces a new connection. */
  private static byte[] digest(PtpSettings settings, String channel) {
    String terms = settings.calls() + "\n" + channel + "\n" + settings.password();
    try {
      return MessageDigest.getInstance("SHA-256").digest(terms.getBytes(StandardCharsets.UTF_8));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java runtime has SHA-256", e);
    }
  }
}
