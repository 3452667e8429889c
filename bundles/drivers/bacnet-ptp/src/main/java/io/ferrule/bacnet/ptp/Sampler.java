package io.ferrule.bacnet.ptp;

import io.ferrule.api.event.Sample;
import io.ferrule.api.point.Quality;
import io.ferrule.api.point.Value;
import io.ferrule.bacnet.application.ErrorCode;
import io.ferrule.bacnet.application.Outcome;
import io.ferrule.bacnet.application.PropertyRef;
import io.ferrule.bacnet.encoding.Datum;
import io.ferrule.bacnet.encoding.Decoder;
import io.ferrule.bacnet.encoding.Malformed;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.DeviceRow;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Makes a point's sample from what the device said of its object. */
final class Sampler {
  private static final int FAULT_FLAG = 1;

  private Sampler() {}

  static Sample sample(DeviceRow<Target> row, Map<PropertyRef, Outcome> results) {
    Target target = row.address();
    Outcome outcome = results.get(target.value());
    if (!(outcome instanceof Outcome.Found found)) {
      return Sample.fault(
          row.name(),
          target.object()
              + ": "
              + (outcome == null ? "the device's reply leaves it out" : outcome));
    }
    String raw = found.value().toString();
    try {
      Value value =
          row.conversion().toEngineering(target.family().decode(Decoder.single(found.value())));
      String doubt = doubt(results.get(target.flags()));
      return doubt.isEmpty()
          ? Sample.good(row.name(), value, raw)
          : new Sample(row.name(), value, Quality.FAULT, target.object() + ": " + doubt, raw);
    } catch (BadInput | Malformed bad) {
      return new Sample(
          row.name(), null, Quality.FAULT, target.object() + ": " + bad.getMessage(), raw);
    }
  }

  /** An object that has no flags at all is taken at its word. */
  private static String doubt(@Nullable Outcome flags) throws Malformed {
    if (flags instanceof Outcome.Found found
        && Decoder.single(found.value()) instanceof Datum.Bits bits) {
      return bits.isSet(FAULT_FLAG)
          ? "the device has set its fault flag; check the sensor or output"
          : "";
    } else if (flags instanceof ErrorCode error) {
      return error.code() == ErrorCode.UNKNOWN_PROPERTY.code()
          ? ""
          : "its status flags cannot be read: " + error;
    }
    return "the device's reply has no status flags";
  }
}
