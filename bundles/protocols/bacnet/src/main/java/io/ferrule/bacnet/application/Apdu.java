package io.ferrule.bacnet.application;

import io.ferrule.bacnet.application.internal.ApduCodec;
import io.ferrule.bacnet.application.internal.ReasonTexts;
import io.ferrule.bacnet.encoding.Malformed;
import io.ferrule.bacnet.encoding.Octets;
import org.jspecify.annotations.Nullable;

/** An application layer message, with its service's parameters still encoded. */
public sealed interface Apdu {
  static Apdu decode(Octets octets) throws Malformed {
    return ApduCodec.decode(octets);
  }

  default Octets encode() {
    return ApduCodec.encode(this);
  }

  /** A PDU that answers a confirmed request. */
  sealed interface Reply extends Apdu {
    int invokeId();
  }

  /** The sequence number, window size and more-follows flag of one segment. */
  record Segment(int sequence, int window, boolean moreFollow) {}

  /**
   * A confirmed request.
   *
   * @param maxApdu the longest reply that the sender takes; rounded down to a standard size
   * @param maxSegments how many segments of a reply it takes: 1 if it takes no segmented reply, 0
   *     if it does not say
   */
  record Request(
      int invokeId,
      int service,
      int maxApdu,
      int maxSegments,
      @Nullable Segment segment,
      Octets body)
      implements Apdu {
    /** A request that neither is segmented nor takes a segmented reply. */
    public Request(int invokeId, int service, int maxApdu, Octets body) {
      this(invokeId, service, maxApdu, 1, null, body);
    }
  }

  /** A request that gets no reply. */
  record Unconfirmed(int service, Octets body) implements Apdu {}

  /** A SimpleACK PDU: success, with no result. */
  record SimpleAck(int invokeId, int service) implements Reply {}

  /** A ComplexACK PDU: success, with a result. */
  record ComplexAck(int invokeId, int service, @Nullable Segment segment, Octets body)
      implements Reply {}

  /** Acknowledges segments up to {@code sequence}. */
  record SegmentAck(int invokeId, boolean negative, boolean fromServer, int sequence, int window)
      implements Apdu {}

  /** An Error PDU. For most services its body is an {@link ErrorCode}. */
  record Failure(int invokeId, int service, Octets body) implements Reply {}

  /** A Reject PDU: the request could not be understood. It prints its reason as text. */
  record Reject(int invokeId, int reason) implements Reply {
    public static final int BUFFER_OVERFLOW = 1;
    public static final int INVALID_TAG = 4;
    public static final int TOO_MANY_ARGUMENTS = 7;
    public static final int UNRECOGNIZED_SERVICE = 9;

    @Override
    public String toString() {
      return "rejected: " + ReasonTexts.reject(reason);
    }
  }

  /** An Abort PDU: one side ended the transaction. It prints its reason as text. */
  record Abort(int invokeId, boolean fromServer, int reason) implements Reply {
    public static final int BUFFER_OVERFLOW = 1;
    public static final int SEGMENTATION_NOT_SUPPORTED = 4;
    public static final int APDU_TOO_LONG = 11;

    @Override
    public String toString() {
      return "aborted: " + ReasonTexts.abort(reason);
    }
  }
}
