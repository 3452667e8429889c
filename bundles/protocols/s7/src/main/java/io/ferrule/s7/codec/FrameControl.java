package io.ferrule.s7.codec;

/** The frame control (FC) byte of a PROFIBUS FDL frame. */
public final class FrameControl {
  /** Set in every frame that a master sends. */
  public static final int REQUEST = 0x40;

  /** The frame count bit. It changes with each new frame, and stays the same in a retry. */
  public static final int FCB = 0x20;

  /** Set if the frame count bit is valid. */
  public static final int FCV = 0x10;

  // Functions of a request. SRD is "send and request data", with low or high priority.
  static final int FDL_STATUS = 0x09;
  public static final int SRD_LOW = 0x0C;
  static final int SRD_HIGH = 0x0D;

  // Functions of a response
  public static final int OK = 0x00;
  public static final int NO_RESOURCES = 0x02;
  public static final int NO_SERVICE = 0x03;
  public static final int DATA = 0x08;

  private static final int FUNCTION_MASK = 0x0F;

  private FrameControl() {}

  public static boolean isRequest(int control) {
    return (control & REQUEST) != 0;
  }

  public static boolean countBitValid(int control) {
    return (control & FCV) != 0;
  }

  public static boolean requestsStatus(int control) {
    return isRequest(control) && function(control) == FDL_STATUS;
  }

  public static boolean requestsData(int control) {
    return isRequest(control) && (function(control) == SRD_LOW || function(control) == SRD_HIGH);
  }

  /** The low four bits. In a response, the bits above them give the station's type. */
  public static int function(int control) {
    return control & FUNCTION_MASK;
  }
}
