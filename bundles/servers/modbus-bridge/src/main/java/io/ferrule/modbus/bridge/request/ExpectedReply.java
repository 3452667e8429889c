package io.ferrule.modbus.bridge.request;

import io.ferrule.modbus.Area;
import io.ferrule.modbus.Direction;
import io.ferrule.modbus.Frame;
import io.ferrule.modbus.Framing;
import io.ferrule.modbus.Octets;
import io.ferrule.modbus.Refusal;
import io.ferrule.modbus.link.ExpectedResponse;
import io.ferrule.modbus.link.MasterFrames;
import io.ferrule.modbus.pdu.FunctionCode;
import io.ferrule.modbus.pdu.request.ReadRequest;
import io.ferrule.modbus.pdu.request.RequestPdu;
import io.ferrule.modbus.pdu.request.WriteRequest;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What is known in advance of the reply to any PDU. Little is demanded of a reply, because a
 * maker's tool may expect one that the specification does not allow.
 */
public final class ExpectedReply implements ExpectedResponse {
  /** A function code and an address. */
  private static final int ADDRESSED = 3;

  private final int unit;
  private final byte[] pdu;
  private final @Nullable FunctionCode function;

  /** The start of the specification's reply, and its length; empty and 0 if they are not known. */
  private final byte[] standardStart;

  private final int standardLength;

  public ExpectedReply(Frame request) {
    unit = request.unit();
    pdu = request.pdu();
    function = Direction.REQUEST.fits(pdu) ? FunctionCode.of(request.function()) : null;
    RequestPdu standard = decode(pdu);
    if (standard instanceof ReadRequest read) {
      standardStart = new byte[] {pdu[0], (byte) read.byteCount()};
      standardLength = standardStart.length + read.byteCount();
    } else {
      standardStart =
          standard instanceof WriteRequest write ? write.response().encode() : new byte[0];
      standardLength = standardStart.length;
    }
  }

  /** How every normal reply starts: the function code, and for a write its address too. */
  public byte[] head() {
    return Arrays.copyOf(pdu, confirmsAddress() ? ADDRESSED : 1);
  }

  /**
   * A read that shows whether the adapter echoes: of the address to be written, if there is one.
   */
  public Frame echoProbe() {
    Area area = function == FunctionCode.WRITE_SINGLE_COIL ? Area.COIL : Area.HOLDING;
    int address = confirmsAddress() ? Octets.of(pdu).word(1) : 0;
    return new Frame(0, unit, ReadRequest.of(area, address, 1).encode());
  }

  /** Whether only a pause on the line marks the end of the reply. */
  public boolean endsWithSilence(Framing framing) {
    return framing == Framing.RTU && function == null;
  }

  @Override
  public boolean writes() {
    return function != null && function.writes();
  }

  @Override
  public boolean repeatedByReply() {
    return function == null
        || switch (function) {
          case WRITE_SINGLE_COIL,
              WRITE_SINGLE_REGISTER,
              DIAGNOSTICS,
              WRITE_FILE_RECORD,
              MASK_WRITE_REGISTER ->
              true;
          default -> false;
        };
  }

  @Override
  public int replyLength(Framing framing) {
    return standardLength == 0 ? 0 : MasterFrames.length(framing, standardLength);
  }

  @Override
  public boolean responseStartsAt(Octets in, int from) {
    return standardLength > 0
        && in.size() >= from + standardStart.length
        && IntStream.range(0, standardStart.length)
            .allMatch(i -> (byte) in.at(from + i) == standardStart[i]);
  }

  /** A reply of unknown length is the longest run of bytes that has a good checksum. */
  @Override
  public int measure(Framing framing, Octets in, boolean ended) {
    if (!endsWithSilence(framing) || in.size() < 2 || in.at(0) != unit || in.at(1) != pdu[0]) {
      return framing.measure(in, 0, Direction.REPLY);
    }
    if (!ended) {
      return Framing.INCOMPLETE;
    }
    int longest = Math.min(in.size(), MasterFrames.length(framing, Frame.LONGEST_PDU));
    return IntStream.iterate(longest, length -> length > 0, length -> length - 1)
        .filter(length -> framing.intact(in, 0, length))
        .findFirst()
        .orElse(Framing.INVALID);
  }

  private boolean confirmsAddress() {
    return writes() && function != FunctionCode.READ_WRITE_MULTIPLE_REGISTERS;
  }

  private static @Nullable RequestPdu decode(byte[] pdu) {
    try {
      return RequestPdu.decode(pdu);
    } catch (Refusal notStandard) {
      return null;
    }
  }
}
