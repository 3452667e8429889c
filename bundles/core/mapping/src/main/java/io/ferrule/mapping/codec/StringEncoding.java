package io.ferrule.mapping.codec;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

/** How the characters of a string are stored. */
public enum StringEncoding {
  LATIN_1("Latin-1", StandardCharsets.ISO_8859_1, 1),
  UTF_8("UTF-8", StandardCharsets.UTF_8, 1),
  UTF_16("UTF-16", StandardCharsets.UTF_16BE, 2);

  private final String title;
  private final String charset;
  private final int unitSize;

  StringEncoding(String title, Charset charset, int unitSize) {
    this.title = title;
    this.charset = charset.name();
    this.unitSize = unitSize;
  }

  Charset charset() {
    return Charset.forName(charset);
  }

  /** The number of bytes in a code unit. */
  public int unitSize() {
    return unitSize;
  }

  @Override
  public String toString() {
    return title;
  }
}
