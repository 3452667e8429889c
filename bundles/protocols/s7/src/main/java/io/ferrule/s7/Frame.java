package io.ferrule.s7;

import io.ferrule.s7.codec.FdlFormat;
import io.ferrule.s7.codec.FrameControl;
import java.nio.ByteBuffer;

/** A frame of the link layer, which is PROFIBUS FDL. */
public sealed interface Frame {
  /** The highest station address. */
  int LAST_STATION = 126;

  /** The byte E5: a request was taken, or a poll found nothing ready. It carries no address. */
  record Ack() implements Frame {}

  /** One master hands the line to another, or to itself. */
  record Token(int to, int from) implements Frame {}

  /**
   * A frame with addresses and a checksum.
   *
   * @param control the frame control byte
   * @param pdu empty in a poll, a status request or a refusal
   */
  record Telegram(int to, int from, int control, Bytes pdu) implements Frame {

    /** A job, as the first frame of a sequence: the station takes it whatever came before. */
    public static Telegram request(int to, int from, Job job) {
      return new Telegram(
          to, from, FrameControl.REQUEST | FrameControl.FCB | FrameControl.SRD_LOW, job.encode());
    }

    /** Asks for the reply. The same count bit as last time asks for the last answer again. */
    public static Telegram poll(int to, int from, boolean countBit) {
      int control =
          FrameControl.REQUEST
              | FrameControl.FCV
              | FrameControl.SRD_LOW
              | (countBit ? FrameControl.FCB : 0);
      return new Telegram(to, from, control, Bytes.EMPTY);
    }

    public boolean fromMaster() {
      return FrameControl.isRequest(control);
    }

    /** Whether a station says that it did not take the last frame. */
    public boolean refuses() {
      return !fromMaster()
          && FrameControl.function(control) > FrameControl.OK
          && FrameControl.function(control) <= FrameControl.NO_SERVICE;
    }

    /**
     * Whether it refuses for lack of resources, as a station does until its last reply is
     * collected.
     */
    public boolean busy() {
      return !fromMaster() && FrameControl.function(control) == FrameControl.NO_RESOURCES;
    }

    /** Whether it refuses because the service is not active. */
    public boolean lacksService() {
      return !fromMaster() && FrameControl.function(control) == FrameControl.NO_SERVICE;
    }

    public byte[] encode() {
      int length = 3 + pdu.length();
      if (length > FdlFormat.MAX_LENGTH) {
        throw new IllegalArgumentException("no frame holds a PDU of " + pdu.length() + " bytes");
      }
      ByteBuffer out = ByteBuffer.allocate(length + (pdu.length() == 0 ? 3 : 6));
      if (pdu.length() == 0) {
        out.put((byte) FdlFormat.SD1);
      } else {
        out.put((byte) FdlFormat.SD2)
            .put((byte) length)
            .put((byte) length)
            .put((byte) FdlFormat.SD2);
      }
      int start = out.position();
      out.put((byte) to).put((byte) from).put((byte) control).put(pdu.toArray());
      int sum = Framing.sum(out::get, start, length);
      return out.put((byte) sum).put((byte) FdlFormat.ED).array();
    }
  }
}
