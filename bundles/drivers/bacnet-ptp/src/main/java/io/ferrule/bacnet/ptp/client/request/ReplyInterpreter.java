package io.ferrule.bacnet.ptp.client.request;

import io.ferrule.bacnet.application.Apdu;
import io.ferrule.bacnet.application.ErrorCode;
import io.ferrule.bacnet.application.Outcome;
import io.ferrule.bacnet.application.PropertyRef;
import io.ferrule.bacnet.application.PropertyResult;
import io.ferrule.bacnet.application.ReadProperty;
import io.ferrule.bacnet.application.ReadPropertyMultiple;
import io.ferrule.bacnet.encoding.Malformed;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Extracts the results or the kind of failure from a device's reply. */
public final class ReplyInterpreter {
  private static final int SERVICES_CLASS = 5;

  /**
   * Some devices send an Error in place of an Abort or a Reject: abort-buffer-overflow,
   * abort-segmentation-not-supported, reject-buffer-overflow, reject-too-many-arguments,
   * message-too-long and abort-apdu-too-long.
   */
  private static final Set<Integer> TOO_LONG_CODES = Set.of(51, 54, 59, 65, 113, 123);

  private ReplyInterpreter() {}

  /** The results in an acknowledgement of either read service. */
  public static Map<PropertyRef, Outcome> results(Apdu.ComplexAck ack) throws Malformed {
    List<PropertyResult> results =
        ack.service() == ReadProperty.SERVICE
            ? List.of(ReadProperty.decodeAck(ack.body()))
            : ReadPropertyMultiple.decodeAck(ack.body());
    Map<PropertyRef, Outcome> byProperty = new HashMap<>();
    results.forEach(result -> byProperty.put(result.property(), result.outcome()));
    return byProperty;
  }

  public static Optional<ErrorCode> error(Apdu.Reply reply) {
    try {
      return reply instanceof Apdu.Failure failure
          ? Optional.of(ErrorCode.decode(failure.body()))
          : Optional.empty();
    } catch (Malformed malformed) {
      return Optional.empty();
    }
  }

  /** Whether the request, or its reply, is too long for the device. */
  public static boolean tooLong(Apdu.Reply reply) {
    if (reply instanceof Apdu.Abort abort) {
      return abort.reason() == Apdu.Abort.BUFFER_OVERFLOW
          || abort.reason() == Apdu.Abort.SEGMENTATION_NOT_SUPPORTED
          || abort.reason() == Apdu.Abort.APDU_TOO_LONG;
    } else if (reply instanceof Apdu.Failure) {
      return error(reply).filter(error -> TOO_LONG_CODES.contains(error.code())).isPresent();
    }
    return reply instanceof Apdu.Reject reject
        && (reject.reason() == Apdu.Reject.BUFFER_OVERFLOW
            || reject.reason() == Apdu.Reject.TOO_MANY_ARGUMENTS);
  }

  /** Whether the device does not support the service, or this use of it. */
  public static boolean unsupported(Apdu.Reply reply) {
    return !tooLong(reply)
        && (reply instanceof Apdu.Reject
            || error(reply).filter(error -> error.errorClass() == SERVICES_CLASS).isPresent());
  }

  /** The user's message for any reply other than the expected acknowledgement. */
  public static String failureText(Apdu.Reply reply) {
    if (reply instanceof Apdu.Reject || reply instanceof Apdu.Abort) {
      return "the request was " + reply;
    }
    return error(reply)
        .map(error -> "the device says: " + error)
        .orElse("the device's reply is not valid for this request");
  }
}
