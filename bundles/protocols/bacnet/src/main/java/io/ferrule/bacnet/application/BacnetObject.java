package io.ferrule.bacnet.application;

import io.ferrule.bacnet.encoding.ObjectId;
import java.util.List;
import java.util.Optional;
import org.osgi.annotation.versioning.ConsumerType;

/** An object that a {@link Responder} offers. All its properties count as required ones. */
@ConsumerType
public interface BacnetObject {
  ObjectId id();

  /** The numbers of its properties. */
  List<Integer> properties();

  Outcome read(PropertyRef property);

  /** Writes a property. Returns the error, or empty if the value was accepted. */
  default Optional<ErrorCode> write(WriteProperty write) {
    return Optional.of(ErrorCode.WRITE_ACCESS_DENIED);
  }
}
