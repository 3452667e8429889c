package io.ferrule.bacnet.application;

import io.ferrule.bacnet.encoding.Decoder;
import io.ferrule.bacnet.encoding.Encoder;
import io.ferrule.bacnet.encoding.Malformed;
import io.ferrule.bacnet.encoding.ObjectId;
import io.ferrule.bacnet.encoding.Octets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;

/**
 * The parameters of ReadPropertyMultiple. Consecutive properties of one object are encoded under
 * one object identifier.
 */
public final class ReadPropertyMultiple {
  public static final int SERVICE = 14;

  private static final int VALUE = 4;
  private static final int ERROR = 5;

  private ReadPropertyMultiple() {}

  public static Octets encodeRequest(List<PropertyRef> properties) {
    return byObject(properties, PropertyRef::object, (out, property) -> property.encode(out, 0));
  }

  public static List<PropertyRef> decodeRequest(Octets body) throws Malformed {
    return decodeSpecifications(body).stream().flatMap(List::stream).toList();
  }

  /**
   * The properties of each Read Access Specification: one or more, all of one object. Each needs
   * its own {@link #encodeResult}, also if two name the same object.
   */
  public static List<List<PropertyRef>> decodeSpecifications(Octets body) throws Malformed {
    Decoder in = new Decoder(body);
    List<List<PropertyRef>> specifications = new ArrayList<>();
    do {
      List<PropertyRef> properties = new ArrayList<>();
      specifications.add(properties);
      ObjectId object = in.objectId(0);
      in.open(1);
      do {
        properties.add(PropertyRef.decode(object, in, 0));
      } while (!in.closes(1));
      in.close(1);
    } while (in.hasMore());
    return specifications;
  }

  /** One Read Access Result. An acknowledgement is a series of them. */
  public static Octets encodeResult(ObjectId object, List<PropertyResult> results) {
    return results.isEmpty()
        ? new Encoder().objectId(0, object).open(1).close(1).done()
        : encodeAck(results);
  }

  public static Octets encodeAck(List<PropertyResult> results) {
    return byObject(
        results,
        result -> result.property().object(),
        (out, result) -> {
          result.property().encode(out, 2);
          if (result.outcome() instanceof Outcome.Found found) {
            out.open(VALUE).octets(found.value()).close(VALUE);
          } else if (result.outcome() instanceof ErrorCode error) {
            out.open(ERROR).octets(error.encode()).close(ERROR);
          }
        });
  }

  public static List<PropertyResult> decodeAck(Octets body) throws Malformed {
    Decoder in = new Decoder(body);
    List<PropertyResult> results = new ArrayList<>();
    while (in.hasMore()) {
      ObjectId object = in.objectId(0);
      if (in.opens(1)) {
        in.open(1);
        while (!in.closes(1)) {
          PropertyRef property = PropertyRef.decode(object, in, 2);
          Outcome outcome =
              in.opens(ERROR)
                  ? ErrorCode.decode(in.enclosed(ERROR))
                  : new Outcome.Found(in.enclosed(VALUE));
          results.add(new PropertyResult(property, outcome));
        }
        in.close(1);
      }
    }
    return results;
  }

  private static <T> Octets byObject(
      List<T> items, Function<T, ObjectId> objectOf, BiConsumer<Encoder, T> encode) {
    Encoder out = new Encoder();
    int next = 0;
    while (next < items.size()) {
      ObjectId object = objectOf.apply(items.get(next));
      out.objectId(0, object).open(1);
      while (next < items.size() && objectOf.apply(items.get(next)).equals(object)) {
        encode.accept(out, items.get(next++));
      }
      out.close(1);
    }
    return out.done();
  }
}
