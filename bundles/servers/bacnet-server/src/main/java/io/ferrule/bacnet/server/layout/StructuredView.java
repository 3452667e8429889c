package io.ferrule.bacnet.server.layout;

import io.ferrule.bacnet.encoding.ObjectId;
import java.util.List;

/** The Structured View of one field device. */
public record StructuredView(ObjectId id, String name, String device, List<ObjectId> members) {
  public static final int TYPE = 29;
}
