package io.ferrule.modbus.master.link;

import io.ferrule.modbus.Area;
import io.ferrule.modbus.Frame;
import io.ferrule.modbus.Framing;
import io.ferrule.modbus.Octets;
import io.ferrule.modbus.Request;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** A request's PDU, and what the reply to it looks like. */
public final class PreparedRequest {
  /** Where the data of a read's reply begins. */
  public static final int DATA_AT = 2;

  private static final int EXCEPTION = 0x80;
  private static final int LAST_READ = 4;
  private static final int ECHOED_OF_MANY = 5;

  private final byte[] pdu;

  /** How the reply begins; for a write, all of it. */
  private final byte[] head;

  private final int replyLength;

  /** No reply to an equal request will do for it. */
  private final boolean exclusive;

  private PreparedRequest(byte[] pdu, byte[] head, int replyLength) {
    this(pdu, head, replyLength, false);
  }

  private PreparedRequest(byte[] pdu, byte[] head, int replyLength, boolean exclusive) {
    this.exclusive = exclusive;
    this.pdu = pdu;
    this.head = head;
    this.replyLength = replyLength;
  }

  public static PreparedRequest read(Request.Read read) {
    int function =
        switch (read.area()) {
          case COIL -> 1;
          case DISCRETE -> 2;
          case HOLDING -> 3;
          case INPUT -> 4;
        };
    int bytes = read.area().bytesFor(read.count());
    return new PreparedRequest(
        pdu(function, read.start(), read.count()),
        new byte[] {(byte) function, (byte) bytes},
        DATA_AT + bytes);
  }

  public static PreparedRequest writeCoil(int address, boolean on, boolean asMany) {
    return asMany
        ? many(15, address, 1, new byte[] {(byte) (on ? 1 : 0)})
        : repeated(pdu(5, address, on ? 0xFF00 : 0));
  }

  public static PreparedRequest writeRegisters(int start, byte[] data, boolean asMany) {
    return asMany || data.length > 2
        ? many(16, start, data.length / 2, data)
        : repeated(pdu(6, start, Octets.of(data).word(0)));
  }

  /** Function 22: the bits of the mask take their value from {@code bits}. */
  public static PreparedRequest writeBits(int address, int mask, int bits) {
    return repeated(pdu(22, address, ~mask, bits & mask));
  }

  /** The same request, for a reader that cannot use a reply from before it was first sent. */
  public PreparedRequest exclusive() {
    return new PreparedRequest(pdu, head, replyLength, true);
  }

  /** The read of the one coil or register that function 5, 6 or 22 changes. */
  public PreparedRequest readOfSameAddress() {
    Area area = pdu[0] == 5 ? Area.COIL : Area.HOLDING;
    return read(new Request.Read(area, Octets.of(pdu).word(1), 1));
  }

  public boolean writes() {
    return pdu[0] > LAST_READ;
  }

  public byte[] frame(Framing framing, int transaction, int unit) {
    return framing.encode(new Frame(transaction, unit, pdu));
  }

  /** The length of the whole frame of a normal reply. */
  public int replyLength(Framing framing) {
    return switch (framing) {
      case RTU -> replyLength + 3;
      case ASCII -> 2 * replyLength + 7;
      case TCP -> replyLength + 7;
    };
  }

  /** Whether a PDU can be the reply, normal or an exception. */
  public boolean answeredBy(byte[] reply) {
    return reply[0] == (byte) (pdu[0] | EXCEPTION)
        ? reply.length == 2
        : reply.length == replyLength && responseStartsAt(Octets.of(reply), 0);
  }

  /** Whether a normal reply's PDU begins at this index. */
  boolean responseStartsAt(Octets in, int from) {
    for (int i = 0; i < head.length; i++) {
      if (from + i >= in.size() || (byte) in.at(from + i) != head[i]) {
        return false;
      }
    }
    return true;
  }

  /** Whether its normal reply looks just like this one's. */
  boolean hasSameResponseHeader(PreparedRequest other) {
    return Arrays.equals(head, other.head);
  }

  boolean sameAs(PreparedRequest other) {
    return (exclusive || other.exclusive) ? equals(other) : Arrays.equals(pdu, other.pdu);
  }

  /** Whether the reply is a copy of the request, and so looks like an adapter's echo. */
  public boolean repeatedByReply() {
    return Arrays.equals(pdu, head);
  }

  private static PreparedRequest repeated(byte[] pdu) {
    return new PreparedRequest(pdu, pdu, pdu.length);
  }

  private static PreparedRequest many(int function, int start, int count, byte[] data) {
    byte[] head = pdu(function, start, count);
    ByteBuffer out = ByteBuffer.allocate(ECHOED_OF_MANY + 1 + data.length);
    return new PreparedRequest(
        out.put(head).put((byte) data.length).put(data).array(), head, ECHOED_OF_MANY);
  }

  private static byte[] pdu(int function, int... words) {
    ByteBuffer out = ByteBuffer.allocate(1 + 2 * words.length).put((byte) function);
    for (int word : words) {
      out.putShort((short) word);
    }
    return out.array();
  }
}
