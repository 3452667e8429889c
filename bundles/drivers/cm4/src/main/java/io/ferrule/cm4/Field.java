package io.ferrule.cm4;

import io.ferrule.api.event.Sample;
import io.ferrule.api.point.PointInfo;
import io.ferrule.api.point.Value;
import java.util.Optional;
import java.util.function.Function;

/**
 * A point, and how it is had from a reply.
 *
 * @param decode from the field's own bytes
 * @param objection from the whole reply: why the field means nothing, if so
 */
record Field(
    PointInfo info,
    int offset,
    int size,
    Function<Data, Value> decode,
    Function<Data, Optional<String>> objection) {

  Sample sample(Data reply) {
    Data bytes = reply.field(offset, size);
    return objection
        .apply(reply)
        .map(this::fault)
        .orElseGet(() -> Sample.good(info.name(), decode.apply(bytes), bytes.toString()));
  }

  Sample fault(String reason) {
    return Sample.fault(info.name(), reason);
  }
}
