package io.ferrule.config.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** A file's bytes at one moment, or the reason why they could not be read. */
public final class FileContent {
  private final byte[] bytes;
  private final String fault;
  private final String digest;

  private FileContent(byte[] bytes, String fault) {
    this.bytes = bytes;
    this.fault = fault;
    this.digest = fault.isEmpty() ? digestOf(bytes) : fault;
  }

  public static FileContent of(byte[] bytes) {
    return bytes.length == 0 ? faulty("is empty") : new FileContent(bytes, "");
  }

  /** The fault is text that follows the file's name in a message, such as {@code is empty}. */
  public static FileContent faulty(String fault) {
    return new FileContent(new byte[0], fault);
  }

  public static String digestOf(String text) {
    return digestOf(text.getBytes(UTF_8));
  }

  private static String digestOf(byte[] bytes) {
    try {
      return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes), 0, 16);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java has SHA-256", e);
    }
  }

  /** The array is not copied, because a table may be large. Do not modify it. */
  public byte[] bytes() {
    return bytes;
  }

  public String fault() {
    return fault;
  }

  public boolean isFaulty() {
    return !fault.isEmpty();
  }

  public String digest() {
    return digest;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof FileContent content && digest.equals(content.digest);
  }

  @Override
  public int hashCode() {
    return digest.hashCode();
  }
}
