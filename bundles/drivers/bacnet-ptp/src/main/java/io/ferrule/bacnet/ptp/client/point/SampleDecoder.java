package io.ferrule.bacnet.ptp.client.point;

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

/** Makes a point's sample from its object's Present_Value and Status_Flags. */
final class SampleDecoder {
  private static final int FAULT_FLAG = 1;

  private SampleDecoder() {}

  static Sample sample(DeviceRow<RemoteObject> row, Map<PropertyRef, Outcome> results) {
    RemoteObject remoteObject = row.address();
    Outcome outcome = results.get(remoteObject.value());
    if (!(outcome instanceof Outcome.Found found)) {
      return Sample.fault(
          row.name(),
          remoteObject.object()
              + ": "
              + (outcome == null ? "missing from the device's reply" : outcome));
    }
    String raw = found.value().toString();
    try {
      Value value =
          row.conversion()
              .toEngineering(remoteObject.family().decode(Decoder.single(found.value())));
      String faultReason = faultReason(results.get(remoteObject.flags()));
      return faultReason.isEmpty()
          ? Sample.good(row.name(), value, raw)
          : new Sample(
              row.name(), value, Quality.FAULT, remoteObject.object() + ": " + faultReason, raw);
    } catch (BadInput | Malformed bad) {
      return new Sample(
          row.name(), null, Quality.FAULT, remoteObject.object() + ": " + bad.getMessage(), raw);
    }
  }

  /** Why the value is not good; empty if it is. An object without Status_Flags counts as good. */
  private static String faultReason(@Nullable Outcome flags) throws Malformed {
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
