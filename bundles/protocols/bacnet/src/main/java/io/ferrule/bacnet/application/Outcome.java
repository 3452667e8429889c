package io.ferrule.bacnet.application;

import io.ferrule.bacnet.encoding.Datum;
import io.ferrule.bacnet.encoding.Encoder;
import io.ferrule.bacnet.encoding.Octets;
import java.util.List;

/** What reading one property gives: its value or an error. */
public sealed interface Outcome permits Outcome.Found, ErrorCode {
  /** The answer for a property that is no array. */
  static Outcome scalar(PropertyRef asked, Datum... values) {
    return asked.index() == PropertyRef.WHOLE
        ? new Found(Encoder.of(values))
        : ErrorCode.NOT_AN_ARRAY;
  }

  /** The answer for an array: all of it, its size at index 0, or one element. */
  static Outcome array(PropertyRef asked, List<? extends Datum> elements) {
    if (asked.index() == PropertyRef.WHOLE) {
      return new Found(Encoder.of(elements.toArray(Datum[]::new)));
    } else if (asked.index() > elements.size()) {
      return ErrorCode.INVALID_ARRAY_INDEX;
    }
    int index = (int) asked.index();
    return new Found(
        Encoder.of(index == 0 ? new Datum.Unsigned(elements.size()) : elements.get(index - 1)));
  }

  /** A value that is still encoded, because only the caller knows which data type to expect. */
  record Found(Octets value) implements Outcome {}
}
