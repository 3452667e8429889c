package io.ferrule.modbus.master.link;

import io.ferrule.modbus.Frame;
import io.ferrule.modbus.Framing;
import io.ferrule.modbus.Octets;
import io.ferrule.modbus.link.ExpectedResponse;
import io.ferrule.modbus.link.MasterFrames;
import io.ferrule.modbus.pdu.request.MaskWriteRegisterRequest;
import io.ferrule.modbus.pdu.request.ReadHoldingRegistersRequest;
import io.ferrule.modbus.pdu.request.ReadRequest;
import io.ferrule.modbus.pdu.request.RequestPdu;
import io.ferrule.modbus.pdu.request.WriteRequest;
import io.ferrule.modbus.pdu.response.ExceptionResponse;
import io.ferrule.modbus.pdu.response.ReadResponse;
import io.ferrule.modbus.pdu.response.ResponsePdu;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** A request that is encoded for sending, with what is known of its response in advance. */
public final class PreparedRequest implements ExpectedResponse {
  private final RequestPdu request;
  private final byte[] pdu;

  /** The bytes that a normal response starts with; for a write, the whole response. */
  private final byte[] head;

  private final int replyLength;

  /** The response to an earlier request with the same bytes is not accepted for this one. */
  private final boolean exclusive;

  private PreparedRequest(RequestPdu request, byte[] head, int replyLength, boolean exclusive) {
    this.request = request;
    this.pdu = request.encode();
    this.head = head;
    this.replyLength = replyLength;
    this.exclusive = exclusive;
  }

  public static PreparedRequest of(ReadRequest read) {
    return of(read, read.byteCount());
  }

  /** A read whose response has this many data bytes, as from a device with 32-bit registers. */
  public static PreparedRequest of(ReadRequest read, int byteCount) {
    byte[] response = read.response(ByteBuffer.allocate(byteCount)).encode();
    byte[] head = Arrays.copyOf(response, ReadResponse.HEADER_LENGTH);
    return new PreparedRequest(read, head, response.length, false);
  }

  public static PreparedRequest of(WriteRequest write) {
    return confirmedBy(write, write.response());
  }

  public static PreparedRequest of(MaskWriteRegisterRequest write) {
    return confirmedBy(write, write.response());
  }

  private static PreparedRequest confirmedBy(RequestPdu write, ResponsePdu confirmation) {
    byte[] response = confirmation.encode();
    return new PreparedRequest(write, response, response.length, false);
  }

  /** The same request, for a caller that must not get a response to an earlier, equal one. */
  public PreparedRequest exclusive() {
    return new PreparedRequest(request, head, replyLength, true);
  }

  /** For a write: a read of the first coil or register that it changes. */
  public PreparedRequest readOfSameAddress() {
    return request instanceof WriteRequest write
        ? of(ReadRequest.of(write.area(), write.address(), 1))
        : of(new ReadHoldingRegistersRequest(((MaskWriteRegisterRequest) request).address(), 1));
  }

  public int function() {
    return request.function().code();
  }

  /** The bytes that a normal response starts with. The caller must not change them. */
  public byte[] responseHead() {
    return head;
  }

  @Override
  public boolean writes() {
    return request.function().writes();
  }

  public byte[] frame(Framing framing, int transaction, int unit) {
    return framing.encode(new Frame(transaction, unit, pdu));
  }

  @Override
  public int replyLength(Framing framing) {
    return MasterFrames.length(framing, replyLength);
  }

  /** Whether a PDU can be the reply, normal or an exception. */
  public boolean answeredBy(byte[] reply) {
    return ResponsePdu.decode(reply).orElse(null) instanceof ExceptionResponse exception
        ? exception.function() == request.function().code()
        : reply.length == replyLength && responseStartsAt(Octets.of(reply), 0);
  }

  @Override
  public boolean responseStartsAt(Octets in, int from) {
    for (int i = 0; i < head.length; i++) {
      if (from + i >= in.size() || (byte) in.at(from + i) != head[i]) {
        return false;
      }
    }
    return true;
  }

  /** Whether the other request's normal reply has the same header, and so cannot be told apart. */
  boolean hasSameResponseHeader(PreparedRequest other) {
    return Arrays.equals(head, other.head);
  }

  boolean sameAs(PreparedRequest other) {
    // An equal write is another write: the reply to the first says nothing of the second.
    return (exclusive || other.exclusive || writes())
        ? equals(other)
        : Arrays.equals(pdu, other.pdu);
  }

  @Override
  public boolean repeatedByReply() {
    return Arrays.equals(pdu, head);
  }
}
