package io.ferrule.bacnet.link.ptp;

import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.link.PtpSettings;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.OptionalInt;

/** A live connection, written down for the next holder of the port. */
public final class PtpHandover {
  private static final int DIGEST_LENGTH = 32;

  private PtpHandover() {}

  public static Octets write(PtpSettings settings, String channel, int session, long now) {
    ByteBuffer out = ByteBuffer.allocate(DIGEST_LENGTH + Long.BYTES + 1);
    return Octets.of(out.put(digest(settings, channel)).putLong(now).put((byte) session).array());
  }

  /** The saved session, if it was made on the same terms and the peer cannot have missed us yet. */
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

  /** With the password in it, so that a new password is always checked. */
  private static byte[] digest(PtpSettings settings, String channel) {
    String terms = settings.calls() + "\n" + channel + "\n" + settings.password();
    try {
      return MessageDigest.getInstance("SHA-256").digest(terms.getBytes(StandardCharsets.UTF_8));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java runtime has SHA-256", e);
    }
  }
}
