package io.ferrule.cm4.point;

import io.ferrule.api.event.Sample;
import io.ferrule.api.point.PointInfo;
import io.ferrule.api.point.Value;
import io.ferrule.cm4.packet.ReplyData;
import java.util.Optional;
import java.util.function.Function;

/**
 * A point, and how it is decoded from a reply.
 *
 * @param decode gives the value from the field's own bytes
 * @param faultReason gives, from the whole reply, why the field is not valid; empty if it is
 */
record ReplyField(
    PointInfo info,
    int offset,
    int size,
    Function<ReplyData, Value> decode,
    Function<ReplyData, Optional<String>> faultReason) {

  Sample sample(ReplyData reply) {
    ReplyData bytes = reply.field(offset, size);
    return faultReason
        .apply(reply)
        .map(this::fault)
        .orElseGet(() -> Sample.good(info.name(), decode.apply(bytes), bytes.toString()));
  }

  Sample fault(String reason) {
    return Sample.fault(info.name(), reason);
  }
}
