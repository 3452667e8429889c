package io.ferrule.bacnet.application.internal;

import io.ferrule.bacnet.application.Apdu;
import io.ferrule.bacnet.encoding.Decoder;
import io.ferrule.bacnet.encoding.Encoder;
import io.ferrule.bacnet.encoding.Malformed;
import io.ferrule.bacnet.encoding.Octets;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The fixed headers of the eight types of APDU. */
public final class ApduCodec {
  private static final int REQUEST = 0x00;
  private static final int UNCONFIRMED = 0x10;
  private static final int SIMPLE_ACK = 0x20;
  private static final int COMPLEX_ACK = 0x30;
  private static final int SEGMENT_ACK = 0x40;
  private static final int ERROR = 0x50;
  private static final int REJECT = 0x60;
  private static final int ABORT = 0x70;

  private static final int SEGMENTED = 0x08;
  private static final int MORE_FOLLOW = 0x04;
  private static final int TAKES_SEGMENTS = 0x02;
  private static final int NEGATIVE = 0x02;
  private static final int FROM_SERVER = 0x01;

  /** The sizes that a request can name, by their code. */
  private static final List<Integer> SIZES = List.of(50, 128, 206, 480, 1024, 1476);

  private ApduCodec() {}

  public static Apdu decode(Octets octets) throws Malformed {
    Decoder in = new Decoder(octets);
    int first = in.octet();
    boolean fromServer = (first & FROM_SERVER) != 0;
    return switch (first & 0xF0) {
      case REQUEST -> request(first, in);
      case UNCONFIRMED -> new Apdu.Unconfirmed(in.octet(), in.rest());
      case SIMPLE_ACK -> new Apdu.SimpleAck(in.octet(), in.octet());
      case COMPLEX_ACK -> {
        int invokeId = in.octet();
        Apdu.Segment segment = segment(first, in);
        yield new Apdu.ComplexAck(invokeId, in.octet(), segment, in.rest());
      }
      case SEGMENT_ACK ->
          new Apdu.SegmentAck(
              in.octet(), (first & NEGATIVE) != 0, fromServer, in.octet(), in.octet());
      case ERROR -> new Apdu.Failure(in.octet(), in.octet(), in.rest());
      case REJECT -> new Apdu.Reject(in.octet(), in.octet());
      case ABORT -> new Apdu.Abort(in.octet(), fromServer, in.octet());
      default -> throw new Malformed("unknown APDU type " + (first >> 4));
    };
  }

  public static Octets encode(Apdu apdu) {
    Encoder out = new Encoder();
    if (apdu instanceof Apdu.Request request) {
      request(out, request);
    } else if (apdu instanceof Apdu.Unconfirmed request) {
      out.octet(UNCONFIRMED).octet(request.service()).octets(request.body());
    } else if (apdu instanceof Apdu.SimpleAck ack) {
      out.octet(SIMPLE_ACK).octet(ack.invokeId()).octet(ack.service());
    } else if (apdu instanceof Apdu.ComplexAck ack) {
      out.octet(COMPLEX_ACK | flags(ack.segment())).octet(ack.invokeId());
      segment(out, ack.segment());
      out.octet(ack.service()).octets(ack.body());
    } else if (apdu instanceof Apdu.SegmentAck ack) {
      out.octet(
          SEGMENT_ACK | (ack.negative() ? NEGATIVE : 0) | (ack.fromServer() ? FROM_SERVER : 0));
      out.octet(ack.invokeId()).octet(ack.sequence()).octet(ack.window());
    } else if (apdu instanceof Apdu.Failure error) {
      out.octet(ERROR).octet(error.invokeId()).octet(error.service()).octets(error.body());
    } else if (apdu instanceof Apdu.Reject reject) {
      out.octet(REJECT).octet(reject.invokeId()).octet(reject.reason());
    } else if (apdu instanceof Apdu.Abort abort) {
      out.octet(ABORT | (abort.fromServer() ? FROM_SERVER : 0));
      out.octet(abort.invokeId()).octet(abort.reason());
    }
    return out.done();
  }

  private static Apdu request(int first, Decoder in) throws Malformed {
    int limits = in.octet();
    int invokeId = in.octet();
    Apdu.Segment segment = segment(first, in);
    // A reserved size code gets the size that every device takes.
    int maxApdu = SIZES.get((limits & 0x0F) < SIZES.size() ? limits & 0x0F : 0);
    int power = (limits >> 4) & 7;
    int stated = power == 0 ? 0 : 1 << power;
    int maxSegments = (first & TAKES_SEGMENTS) == 0 ? 1 : stated;
    return new Apdu.Request(invokeId, in.octet(), maxApdu, maxSegments, segment, in.rest());
  }

  private static void request(Encoder out, Apdu.Request request) {
    int size = (int) SIZES.stream().skip(1).filter(each -> each <= request.maxApdu()).count();
    int power = Math.min(7, 31 - Integer.numberOfLeadingZeros(request.maxSegments() | 1));
    out.octet(
        REQUEST | flags(request.segment()) | (request.maxSegments() == 1 ? 0 : TAKES_SEGMENTS));
    out.octet((power << 4) | size).octet(request.invokeId());
    segment(out, request.segment());
    out.octet(request.service()).octets(request.body());
  }

  private static int flags(Apdu.@Nullable Segment segment) {
    return segment == null ? 0 : SEGMENTED | (segment.moreFollow() ? MORE_FOLLOW : 0);
  }

  private static Apdu.@Nullable Segment segment(int first, Decoder in) throws Malformed {
    return (first & SEGMENTED) == 0
        ? null
        : new Apdu.Segment(in.octet(), in.octet(), (first & MORE_FOLLOW) != 0);
  }

  private static void segment(Encoder out, Apdu.@Nullable Segment segment) {
    if (segment != null) {
      out.octet(segment.sequence()).octet(segment.window());
    }
  }
}
