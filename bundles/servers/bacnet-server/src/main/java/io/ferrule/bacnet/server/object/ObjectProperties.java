package io.ferrule.bacnet.server.object;

import io.ferrule.bacnet.application.ErrorCode;
import io.ferrule.bacnet.application.Outcome;
import io.ferrule.bacnet.application.PropertyId;
import io.ferrule.bacnet.application.PropertyRef;
import io.ferrule.bacnet.encoding.Datum;
import io.ferrule.bacnet.encoding.Encoder;
import io.ferrule.bacnet.encoding.ObjectId;
import io.ferrule.bacnet.encoding.Octets;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;

/** The properties of one object at one moment. Long ones are encoded only when they are read. */
public final class ObjectProperties {
  /** Identifier, name, type and the list itself are not in Property_List. */
  private static final int UNLISTED = 4;

  private final Map<Integer, Function<PropertyRef, Outcome>> readers = new LinkedHashMap<>();
  private final Set<Integer> optional = new HashSet<>();
  private boolean addingOptional;

  ObjectProperties(ObjectId id, String name) {
    add(PropertyId.OBJECT_IDENTIFIER, new Datum.Id(id));
    text(PropertyId.OBJECT_NAME, name);
    enumerated(PropertyId.OBJECT_TYPE, id.type());
    readers.put(
        ServerPropertyId.PROPERTY_LIST,
        asked ->
            Outcome.array(
                asked,
                readers.keySet().stream().skip(UNLISTED).map(Datum.Enumerated::new).toList()));
  }

  public boolean has(int property) {
    return readers.containsKey(property);
  }

  public Outcome read(PropertyRef asked) {
    Function<PropertyRef, Outcome> reader = readers.get(asked.property());
    return reader == null ? ErrorCode.UNKNOWN_PROPERTY : reader.apply(asked);
  }

  /**
   * The properties that ALL, REQUIRED or OPTIONAL stands for, never including Property_List. Any
   * other property stands for itself.
   */
  public List<PropertyRef> expand(PropertyRef asked) {
    int which = asked.property();
    if (!isGroup(which)) {
      return List.of(asked);
    }
    return readers.keySet().stream()
        .filter(property -> property != ServerPropertyId.PROPERTY_LIST)
        .filter(
            property ->
                which == PropertyId.ALL
                    || optional.contains(property) == (which == PropertyId.OPTIONAL))
        .map(property -> new PropertyRef(asked.object(), property))
        .toList();
  }

  static boolean isGroup(int property) {
    return property == PropertyId.ALL
        || property == PropertyId.REQUIRED
        || property == PropertyId.OPTIONAL;
  }

  /** The properties that are added from now on are the standard's optional ones. */
  ObjectProperties optional() {
    addingOptional = true;
    return this;
  }

  ObjectProperties add(int property, Datum value) {
    return put(property, asked -> Outcome.scalar(asked, value));
  }

  ObjectProperties text(int property, String value) {
    return add(property, new Datum.Text(value));
  }

  ObjectProperties unsigned(int property, long value) {
    return add(property, new Datum.Unsigned(value));
  }

  ObjectProperties enumerated(int property, long value) {
    return add(property, new Datum.Enumerated(value));
  }

  /** A list, or a value of several parts. */
  ObjectProperties encoded(int property, Supplier<Octets> value) {
    return put(
        property,
        asked ->
            asked.index() == PropertyRef.WHOLE
                ? new Outcome.Found(value.get())
                : ErrorCode.NOT_AN_ARRAY);
  }

  <T> ObjectProperties array(int property, List<T> elements, Function<T, Datum> datum) {
    return constructedArray(property, elements, (out, element) -> out.datum(datum.apply(element)));
  }

  /** Reading one element costs the same however long the array is. */
  <T> ObjectProperties constructedArray(
      int property, List<T> elements, BiConsumer<Encoder, T> encoder) {
    return put(
        property,
        asked -> {
          Encoder out = new Encoder();
          if (asked.index() > elements.size()) {
            return ErrorCode.INVALID_ARRAY_INDEX;
          } else if (asked.index() == PropertyRef.WHOLE) {
            elements.forEach(element -> encoder.accept(out, element));
          } else if (asked.index() == 0) {
            out.datum(new Datum.Unsigned(elements.size()));
          } else {
            encoder.accept(out, elements.get((int) asked.index() - 1));
          }
          return new Outcome.Found(out.done());
        });
  }

  private ObjectProperties put(int property, Function<PropertyRef, Outcome> reader) {
    readers.put(property, reader);
    if (addingOptional) {
      optional.add(property);
    }
    return this;
  }
}
