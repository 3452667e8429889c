package io.ferrule.bacnet.application;

import io.ferrule.bacnet.encoding.Datum;
import io.ferrule.bacnet.encoding.Decoder;
import io.ferrule.bacnet.encoding.Malformed;
import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.network.Npdu;
import io.ferrule.bacnet.network.RouterMessage;
import java.util.List;

/** Decodes messages into text for the traffic view. */
public final class Narrator {
  private Narrator() {}

  /** Describes an NPDU in one line. A malformed one is described as such. */
  public static String describe(Octets octets) {
    try {
      Npdu npdu = Npdu.decode(octets);
      return (npdu.forRouters()
              ? RouterMessage.decode(npdu.payload()).toString()
              : describe(Apdu.decode(npdu.payload())))
          + (npdu.source() == null ? "" : ", from " + npdu.source())
          + (npdu.destination() == null ? "" : ", to " + npdu.destination());
    } catch (Malformed malformed) {
      return "malformed: " + malformed.getMessage();
    }
  }

  private static String describe(Apdu apdu) throws Malformed {
    if (apdu instanceof Apdu.Request request) {
      return "request " + request.invokeId() + ": " + request(request);
    } else if (apdu instanceof Apdu.Reply reply) {
      return "reply " + reply.invokeId() + ": " + reply(reply);
    } else if (apdu instanceof Apdu.Unconfirmed request) {
      return switch (request.service()) {
        case IAm.SERVICE -> "I-Am device " + IAm.decode(request.body()).instance();
        case WhoIs.SERVICE -> {
          WhoIs whoIs = WhoIs.decode(request.body());
          yield whoIs.equals(WhoIs.ANYONE)
              ? "Who-Is"
              : "Who-Is " + whoIs.low() + "-" + whoIs.high();
        }
        case 1 -> "I-Have";
        case 2 -> "UnconfirmedCOVNotification";
        case 7 -> "Who-Has";
        default -> "unconfirmed service " + request.service();
      };
    }
    return "segment acknowledgement";
  }

  private static String request(Apdu.Request request) throws Malformed {
    if (request.segment() != null) {
      return "a segment";
    }
    return switch (request.service()) {
      case ReadProperty.SERVICE -> "ReadProperty " + ReadProperty.decodeRequest(request.body());
      case ReadPropertyMultiple.SERVICE -> {
        List<PropertyRef> asked = ReadPropertyMultiple.decodeRequest(request.body());
        yield "ReadPropertyMultiple, " + asked.size() + " properties from " + asked.get(0).object();
      }
      case WriteProperty.SERVICE -> {
        WriteProperty write = WriteProperty.decode(request.body());
        yield "WriteProperty "
            + write.property()
            + " = "
            + value(write.value())
            + (write.priority() == WriteProperty.NO_PRIORITY
                ? ""
                : " at priority " + write.priority());
      }
      case 1 -> "ConfirmedCOVNotification";
      case 5 -> "SubscribeCOV";
      case 16 -> "WritePropertyMultiple";
      case 17 -> "DeviceCommunicationControl";
      default -> "service " + request.service();
    };
  }

  private static String reply(Apdu.Reply reply) throws Malformed {
    if (reply instanceof Apdu.SimpleAck) {
      return "done";
    } else if (reply instanceof Apdu.Failure failure) {
      // WritePropertyMultiple wraps its error, and adds the property that failed.
      Decoder in = new Decoder(failure.body());
      return ErrorCode.decode(in.opens(0) ? in.enclosed(0) : failure.body()).toString();
    } else if (reply instanceof Apdu.ComplexAck ack) {
      return ack.segment() == null ? result(ack) : "a segment";
    }
    return reply.toString();
  }

  private static String result(Apdu.ComplexAck ack) throws Malformed {
    if (ack.service() == ReadPropertyMultiple.SERVICE) {
      List<PropertyResult> results = ReadPropertyMultiple.decodeAck(ack.body());
      long errors = results.stream().filter(each -> each.outcome() instanceof ErrorCode).count();
      return (results.size() - errors) + " values" + (errors == 0 ? "" : ", " + errors + " errors");
    } else if (ack.service() == ReadProperty.SERVICE) {
      PropertyResult result = ReadProperty.decodeAck(ack.body());
      return result.property() + " = " + value(((Outcome.Found) result.outcome()).value());
    }
    return "result of service " + ack.service();
  }

  /** Shows numbers in decimal and all else in hex, so that text from the peer is never shown. */
  private static String value(Octets value) {
    try {
      Datum datum = Decoder.single(value);
      if (datum instanceof Datum.Real real) {
        return Float.toString(real.value());
      } else if (datum instanceof Datum.Unsigned unsigned) {
        return Long.toUnsignedString(unsigned.value());
      } else if (datum instanceof Datum.Enumerated enumerated) {
        return Long.toString(enumerated.value());
      }
      return datum instanceof Datum.Null ? "NULL" : value.toString();
    } catch (Malformed notOneValue) {
      return value.toString();
    }
  }
}
