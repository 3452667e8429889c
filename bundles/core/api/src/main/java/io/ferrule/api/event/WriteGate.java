package io.ferrule.api.event;

import org.osgi.annotation.versioning.ProviderType;

/** Makes a write happen at most once, however many drivers hear of it across a swap. */
@ProviderType
public interface WriteGate {

  /**
   * Called just before a {@link WriteRequest} goes on the wire. True at most once for an id, and
   * never after the deadline or a withdrawal. The caller then owes a {@link WriteDone}.
   */
  boolean claim(long id);
}
