package io.ferrule.api.event;

import org.osgi.annotation.versioning.ProviderType;

/**
 * Ensures that a write is sent at most once, even if both the old and the new driver receive it
 * during a bundle update.
 */
@ProviderType
public interface WriteGate {

  /**
   * Call this just before sending a {@link WriteRequest} to the device, and send it only if the
   * result is true. It is true at most once for an id, and never after the deadline or after the
   * write was withdrawn. A caller that gets true must send a {@link WriteDone}.
   */
  boolean claim(long id);
}
