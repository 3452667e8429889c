package io.ferrule.s7;

/** The delimiters and length limits of PROFIBUS FDL frames, which PPI uses. */
final class FdlFormat {
  /** Starts a frame without data. */
  static final int SD1 = 0x10;

  /** Starts a frame with data of variable length. */
  static final int SD2 = 0x68;

  /** Starts a frame with eight bytes of data. */
  static final int SD3 = 0xA2;

  /** Starts a token. */
  static final int SD4 = 0xDC;

  /** The short acknowledgement, a frame of one byte. */
  static final int SC = 0xE5;

  /** The end delimiter. */
  static final int ED = 0x16;

  // The limits of an SD2 frame's length field
  static final int MIN_LENGTH = 4;
  static final int MAX_LENGTH = 249;

  private FdlFormat() {}
}
