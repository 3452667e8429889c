package io.ferrule.api.config;

import java.util.concurrent.CompletionStage;
import org.osgi.annotation.versioning.ConsumerType;

/** Asks a running device which points it has. A driver that can do so registers this service. */
@ConsumerType
public interface Discovery {
  /** The {@link Kind#pid} of the devices that it can ask. */
  String pid();

  /**
   * Starts asking, between the device's other requests, and changes nothing in it. While a search
   * of that device is under way, that one is returned. Called on any thread.
   */
  Search discover(String device);

  /** A search, which may take minutes on a slow line. Use it on any thread. */
  @ConsumerType
  interface Search {
    /** How far it has come, in words. */
    String progress();

    /** Always completes, never exceptionally. Callbacks run on any thread and must not block. */
    CompletionStage<Discovered> result();

    /** Ends it with what has been found so far. */
    void cancel();
  }
}
