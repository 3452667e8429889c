package io.ferrule.bacnet.application;

import io.ferrule.bacnet.application.internal.ReasonTexts;
import io.ferrule.bacnet.encoding.Datum;
import io.ferrule.bacnet.encoding.Decoder;
import io.ferrule.bacnet.encoding.Encoder;
import io.ferrule.bacnet.encoding.Malformed;
import io.ferrule.bacnet.encoding.Octets;

/** An error's class and code. It prints as text, with the numbers that manuals list. */
public record ErrorCode(int errorClass, int code) implements Outcome {
  public static final ErrorCode UNKNOWN_OBJECT = new ErrorCode(1, 31);
  public static final ErrorCode UNKNOWN_PROPERTY = new ErrorCode(2, 32);
  public static final ErrorCode INVALID_DATA_TYPE = new ErrorCode(2, 9);
  public static final ErrorCode VALUE_OUT_OF_RANGE = new ErrorCode(2, 37);
  public static final ErrorCode WRITE_ACCESS_DENIED = new ErrorCode(2, 40);
  public static final ErrorCode INVALID_ARRAY_INDEX = new ErrorCode(2, 42);
  public static final ErrorCode NOT_AN_ARRAY = new ErrorCode(2, 50);

  public static ErrorCode decode(Octets body) throws Malformed {
    Decoder in = new Decoder(body);
    long errorClass = in.datum(Datum.Enumerated.class).value();
    long code = in.datum(Datum.Enumerated.class).value();
    if (errorClass > 0xFFFF || code > 0xFFFF) {
      throw new Malformed("an error class or code above 65535");
    }
    return new ErrorCode((int) errorClass, (int) code);
  }

  public Octets encode() {
    return Encoder.of(new Datum.Enumerated(errorClass), new Datum.Enumerated(code));
  }

  @Override
  public String toString() {
    return ReasonTexts.error(code) + " (BACnet error class " + errorClass + ", code " + code + ")";
  }
}
