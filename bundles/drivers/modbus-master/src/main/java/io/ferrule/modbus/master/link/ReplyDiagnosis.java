package io.ferrule.modbus.master.link;

import io.ferrule.mapping.Parsers;
import io.ferrule.modbus.Direction;
import io.ferrule.modbus.Frame;
import io.ferrule.modbus.Framing;
import io.ferrule.modbus.Octets;
import io.ferrule.modbus.link.LenientHeader;
import io.ferrule.modbus.pdu.FunctionCode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;

/**
 * Says how a reply departs from the protocol, and which key copes with that. It only makes
 * messages: nothing that it recognizes becomes a value.
 *
 * @param transaction the request's id, on Modbus TCP
 */
public record ReplyDiagnosis(Framing framing, int transaction, int unit, PreparedRequest request) {
  private static final int MAX_SHOWN = 16;

  /** Explains all the bytes that came back, if they are a reply that is framed wrongly. */
  public Optional<String> ofBytes(byte[] heard, TransactionIds ids, boolean lenient) {
    for (Framing other : Framing.values()) {
      if (other != framing && isReplyIn(other, heard)) {
        return Optional.of(
            "the device answers in %s framing; set framing = %s"
                .formatted(other, Parsers.word(other)));
      }
    }
    return switch (framing) {
      case TCP -> lenient ? Optional.empty() : wrongHeader(heard, ids);
      case RTU -> wrongRtuFrame(heard);
      case ASCII -> Optional.empty();
    };
  }

  private boolean isReplyIn(Framing other, byte[] heard) {
    if (!other.intact(Octets.of(heard), 0, heard.length)) {
      return false;
    }
    Frame frame = other.decode(heard);
    return frame.refuses() ? Direction.REPLY.fits(frame.pdu()) : request.answeredBy(frame.pdu());
  }

  private Optional<String> wrongHeader(byte[] heard, TransactionIds ids) {
    Octets in = Octets.of(heard);
    int length = LenientHeader.measure(in, unit);
    if (length <= 0 || !request.answeredBy(Arrays.copyOfRange(heard, LenientHeader.SIZE, length))) {
      return Optional.empty();
    }
    // The ids themselves are left out, or the message would change with every request.
    List<String> faults = new ArrayList<>();
    int id = in.word(0);
    if (id != transaction && id != 0 && id == Character.reverseBytes((char) transaction)) {
      faults.add("the bytes of the transaction id swapped");
    } else if (id != transaction && (id == 0 || !ids.isRecent(id))) {
      faults.add(id == 0 ? "transaction id 0" : "a transaction id that was not sent");
    }
    int stated = in.word(LenientHeader.LENGTH_AT);
    int real = length - LenientHeader.UNIT_AT;
    if (stated != real) {
      faults.add("length " + stated + " in its header, not " + real);
    }
    return faults.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "the device answers with " + String.join(", and ", faults) + "; set header = lenient");
  }

  private Optional<String> wrongRtuFrame(byte[] heard) {
    int length = heard.length;
    if (length < 2 || Byte.toUnsignedInt(heard[0]) != unit) {
      return Optional.empty();
    }
    if (Framing.RTU.intact(Octets.of(heard), 0, length)) {
      boolean parses = Framing.RTU.measure(Octets.of(heard), 0, Direction.REPLY) > 0;
      return parses
          ? Optional.empty()
          : Optional.of(
              "the reply %s has a good checksum, but is not laid out as Modbus; no key copes with that, so look for a standard Modbus setting in the device"
                  .formatted(hex(heard)));
    }
    byte[] swapped = heard.clone();
    swapped[length - 2] = heard[length - 1];
    swapped[length - 1] = heard[length - 2];
    return isReplyIn(Framing.RTU, swapped)
        ? Optional.of(
            "the device swaps the two bytes of its checksum; no key copes with that, so look for a CRC order setting in the device")
        : Optional.empty();
  }

  /** If this confirms the write of one coil or register, but with another value: both values. */
  public Optional<String> otherValue(Frame reply) {
    byte[] expected = request.responseHead();
    byte[] pdu = reply.pdu();
    boolean coil = request.function() == FunctionCode.WRITE_SINGLE_COIL.code();
    if ((!coil && request.function() != FunctionCode.WRITE_SINGLE_REGISTER.code())
        || pdu.length != expected.length
        || !Arrays.equals(pdu, 0, 3, expected, 0, 3)
        || Arrays.equals(pdu, expected)) {
      return Optional.empty();
    }
    return Optional.of(
        "the device answered %s, not %s".formatted(value(pdu, coil), value(expected, coil)));
  }

  private static String value(byte[] confirmation, boolean coil) {
    int word = Octets.of(confirmation).word(3);
    if (!coil) {
      return String.valueOf(word);
    }
    return word == 0 ? "off" : word == 0xFF00 ? "on" : "0x%04X".formatted(word);
  }

  /** What to add to the message about a valid frame that does not answer the request, or "". */
  public String ofUnfitFrame(Frame reply) {
    byte[] pdu = reply.pdu();
    if (request.answeredBy(pdu)) {
      return reply.unit() == unit
          ? ""
          : "; it is from unit " + reply.unit() + ": check the key unit";
    }
    if (request.writes() || reply.function() != request.function() || !Direction.REPLY.fits(pdu)) {
      return "";
    }
    int got = Byte.toUnsignedInt(pdu[1]);
    int asked = Byte.toUnsignedInt(request.responseHead()[1]);
    boolean bits = request.function() <= FunctionCode.READ_DISCRETE_INPUTS.code();
    String advice;
    if (got < asked) {
      advice = bits ? "lower max.bits" : "lower max.registers";
    } else if (got == 2 * asked && !bits) {
      advice = "if the device has 32-bit registers, set register.bits = 32";
    } else {
      advice = "check that each row's address and type cover one whole value of the device";
    }
    return "; it has %s bytes of data, not %s; %s".formatted(got, asked, advice);
  }

  private static String hex(byte[] bytes) {
    return HexFormat.ofDelimiter(" ")
            .withUpperCase()
            .formatHex(bytes, 0, Math.min(bytes.length, MAX_SHOWN))
        + (bytes.length > MAX_SHOWN ? " ..." : "");
  }
}
