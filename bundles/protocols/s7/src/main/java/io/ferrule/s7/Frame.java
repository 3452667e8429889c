package io.ferrule.s7;

import java.nio.ByteBuffer;

/** A frame of the link layer, which is PROFIBUS FDL. */
public sealed interface Frame {
  /** The highest station address. */
  int LAST_STATION = 126;

  /** The byte E5: a request was taken, or a poll found nothing ready. It carries no address. */
  record Ack() implements Frame {
    byte[] encode() {
      return new byte[] {(byte) Framing.SC};
    }
  }

  /** One master hands the line to another, or to itself. */
  record Token(int to, int from) implements Frame {}

  /**
   * A frame with addresses and a checksum.
   *
   * @param control the frame control byte
   * @param pdu empty in a poll, a status request or a refusal
   */
  record Telegram(int to, int from, int control, Bytes pdu) implements Frame {
    private static final int REQUEST = 0x40;
    private static final int COUNT_BIT = 0x20;
    private static final int COUNT_VALID = 0x10;
    private static final int FUNCTION = 0x0F;
    private static final int SEND_LOW = 0x0C;
    private static final int SEND_HIGH = 0x0D;
    private static final int STATUS = 0x09;

    static final int OK = 0x00;
    static final int NO_RESOURCES = 0x02;
    static final int NO_SERVICE = 0x03;
    static final int DATA = 0x08;

    /** A job, as the first frame of a sequence: the station takes it whatever came before. */
    public static Telegram request(int to, int from, Job job) {
      return new Telegram(to, from, REQUEST | COUNT_BIT | SEND_LOW, job.encode());
    }

    /** Asks for the reply. The same count bit as last time asks for the last answer again. */
    public static Telegram poll(int to, int from, boolean countBit) {
      int control = REQUEST | COUNT_VALID | SEND_LOW | (countBit ? COUNT_BIT : 0);
      return new Telegram(to, from, control, Bytes.EMPTY);
    }

    public boolean fromMaster() {
      return (control & REQUEST) != 0;
    }

    /** Whether a station says that it did not take the last frame. */
    public boolean refuses() {
      return !fromMaster() && function() > OK && function() <= NO_SERVICE;
    }

    /** Whether it refuses for want of resources, as it does while a reply is uncollected. */
    public boolean busy() {
      return !fromMaster() && function() == NO_RESOURCES;
    }

    /** Whether it refuses because the service is not active. */
    public boolean lacksService() {
      return !fromMaster() && function() == NO_SERVICE;
    }

    public byte[] encode() {
      int length = 3 + pdu.length();
      if (length > Framing.LONGEST) {
        throw new IllegalArgumentException("no frame holds a PDU of " + pdu.length() + " bytes");
      }
      ByteBuffer out = ByteBuffer.allocate(length + (pdu.length() == 0 ? 3 : 6));
      if (pdu.length() == 0) {
        out.put((byte) Framing.SD1);
      } else {
        out.put((byte) Framing.SD2).put((byte) length).put((byte) length).put((byte) Framing.SD2);
      }
      int start = out.position();
      out.put((byte) to).put((byte) from).put((byte) control).put(pdu.toArray());
      int sum = Framing.sum(out::get, start, length);
      return out.put((byte) sum).put((byte) Framing.END).array();
    }

    boolean counted() {
      return (control & COUNT_VALID) != 0;
    }

    boolean asksStatus() {
      return fromMaster() && function() == STATUS;
    }

    boolean asksData() {
      return fromMaster() && (function() == SEND_LOW || function() == SEND_HIGH);
    }

    /** In a reply, the bits above these give the station's type. */
    int function() {
      return control & FUNCTION;
    }
  }
}
