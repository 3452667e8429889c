package io.ferrule.s7.codec;

/** The delimiters and length limits of PROFIBUS FDL frames, which PPI uses. */
public final class FdlFormat {
  /** Starts a frame without data. */
  public static final int SD1 = 0x10;

  /** Starts a frame with data of variable length. */
  public static final int SD2 = 0x68;

  /** Starts a frame with eight bytes of data. */
  public static final int SD3 = 0xA2;

  /** Starts a token. */
  public static final int SD4 = 0xDC;

  /** The short acknowledgement, a frame of one byte. */
  public static final int SC = 0xE5;

  /** The end delimiter. */
  public static final int ED = 0x16;

  // The limits of an SD2 frame's length field
  public static final int MIN_LENGTH = 4;
  public static final int MAX_LENGTH = 249;

  private FdlFormat() {}
}
