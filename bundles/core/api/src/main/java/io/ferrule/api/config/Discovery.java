package io.ferrule.api.config;

import java.util.concurrent.CompletionStage;
import org.osgi.annotation.versioning.ConsumerType;

/** Asks a running device which points it has. A driver that can do so registers this service. */
@ConsumerType
public interface Discovery {
  /** The {@link Kind#pid} of the devices that it can ask. */
  String pid();

  /**
   * Starts a search, which runs between the device's other requests and changes nothing in the
   * device. If a search of that device is already running, that one is returned. Called on any
   * thread.
   */
  Search discover(String device);

  /** A search, which may take minutes on a slow line. Use it on any thread. */
  @ConsumerType
  interface Search {
    /** The progress so far, as text for the user. */
    String progress();

    /** Always completes, never exceptionally. Callbacks run on any thread and must not block. */
    CompletionStage<Discovered> result();

    /** Stops the search. The result has what was found so far. */
    void cancel();
  }
}
