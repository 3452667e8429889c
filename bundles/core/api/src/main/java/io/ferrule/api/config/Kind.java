package io.ferrule.api.config;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * A sort of thing that users configure: ports, or the devices of one driver, or one sort of server.
 * Register it as a service, and stop all that it runs when its component is deactivated.
 *
 * @param <P> a checked configuration
 */
@ConsumerType
public interface Kind<P extends Plan> {

  /** The factory PID of its configurations, which its Metatype describes. */
  String pid();

  Role role();

  /**
   * Checks one configuration, on any thread, opening and changing nothing. It asks for every key
   * that it knows, since the others are refused as unknown, and reports all the faults it finds. If
   * one is an error, the plan it returns is thrown away.
   */
  P plan(Settings settings);

  /**
   * Makes these plans, by name, all that runs. A plan that is the same object as last time is left
   * alone; a name that is gone was deleted. Calls never overlap, and may block for a few seconds.
   */
  void run(Map<String, P> plans);

  /** How a running instance is doing; called on any thread. */
  Status status(String name);

  /** {@link Plan#reads} of a running device on its port; called on any thread. */
  default List<PlannedRead> reads(String name) {
    return List.of();
  }

  /**
   * Sends one of a device's {@link #reads} once, just as it is planned, between its other requests.
   * It changes no point. The result comes within a minute, on any thread, never exceptionally.
   */
  default CompletionStage<ReadTrial> tryRead(String name, int index) {
    return CompletableFuture.completedStage(new ReadTrial("there is no such read", Duration.ZERO));
  }

  /** The files that a running instance offers; called on any thread. Listing them is cheap. */
  default List<Download> downloads(String name) {
    return List.of();
  }

  /** What an export must carry besides this plan, whether it runs or not; called on any thread. */
  default Optional<Memory> memory(P plan) throws IOException {
    return Optional.empty();
  }

  /** Names are unique within a role. */
  enum Role {
    PORT,
    DEVICE,
    SERVER
  }
}
