package io.ferrule.web;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;

/**
 * A password as it is stored: PBKDF2 with HMAC-SHA-256 (RFC 8018). Salt and key are in hex. The
 * stored text has the number of iterations, so that a later release can raise it.
 */
record PasswordHash(int iterations, String salt, String key) {
  static final String PREFIX = "pbkdf2-sha256:";

  /** Fewer than a server would use, because a gateway's small CPU must also poll its devices. */
  private static final int ITERATIONS = 100_000;

  private static final int SALT_BYTES = 16;
  private static final int KEY_BITS = 256;
  private static final Pattern TEXT =
      Pattern.compile(PREFIX + "([1-9][0-9]{0,5}):((?:[0-9a-f]{2}){4,64}):([0-9a-f]{64})");

  /** Takes as long to check as a real one, and no password is known to match it. */
  static final PasswordHash NOBODY =
      new PasswordHash(ITERATIONS, "00".repeat(SALT_BYTES), "00".repeat(KEY_BITS / 8));

  static PasswordHash of(String password) {
    byte[] random = new byte[SALT_BYTES];
    new SecureRandom().nextBytes(random);
    String salt = HexFormat.of().formatHex(random);
    return new PasswordHash(
        ITERATIONS, salt, HexFormat.of().formatHex(derive(password, salt, ITERATIONS)));
  }

  static Optional<PasswordHash> parse(String text) {
    Matcher parts = TEXT.matcher(text);
    return parts.matches()
        ? Optional.of(
            new PasswordHash(Integer.parseInt(parts.group(1)), parts.group(2), parts.group(3)))
        : Optional.empty();
  }

  /** Slow on purpose. */
  boolean matches(String password) {
    return MessageDigest.isEqual(derive(password, salt, iterations), HexFormat.of().parseHex(key));
  }

  String text() {
    return PREFIX + iterations + ":" + salt + ":" + key;
  }

  private static byte[] derive(String password, String salt, int iterations) {
    PBEKeySpec spec =
        new PBEKeySpec(password.toCharArray(), HexFormat.of().parseHex(salt), iterations, KEY_BITS);
    try {
      return SecretKeyFactory.getInstance("PBKDF2WithHmacSHA256").generateSecret(spec).getEncoded();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this Java has no PBKDF2", e);
    }
  }
}
