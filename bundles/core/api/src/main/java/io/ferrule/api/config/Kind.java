package io.ferrule.api.config;

import io.ferrule.api.port.TracedFrame;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * A type of port, device or server that users can configure. Each driver and each server implements
 * one. Register it as a service, and stop everything that it runs when its component is
 * deactivated.
 *
 * @param <P> a checked configuration
 */
@ConsumerType
public interface Kind<P extends Plan> {

  /** The factory PID of its configurations, which its Metatype describes. */
  String pid();

  Role role();

  /**
   * Checks one configuration and returns its plan. It is called on any thread, and must not open or
   * change anything. It must read every key that it supports, because keys that it does not read
   * are refused as unknown. It should report all the problems that it finds. If one of them is an
   * error, the returned plan is discarded.
   */
  P plan(Settings settings);

  /**
   * Runs exactly these plans, given by instance name. Leave an instance alone if its plan is the
   * same object as in the last call. A name that is missing was deleted: stop that instance. A
   * device or server with {@code enabled = false} is planned, and left out here. Calls never
   * overlap, and may block for a few seconds.
   */
  void run(Map<String, P> plans);

  /** The status of a running instance; called on any thread. */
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

  /**
   * What a running server offers, if that is more than {@link Plan#served} knows, as when it
   * assigns addresses by itself. It is called every second, on any thread.
   */
  default Optional<List<ServedPoint>> servedPoints(String name) {
    return Optional.empty();
  }

  /**
   * The recent frames of a running instance that uses no port, with a sequence number above {@code
   * after}; empty if it keeps none. Called on any thread.
   */
  default Optional<List<TracedFrame>> tracedFrames(String name, long after) {
    return Optional.empty();
  }

  /**
   * The stored state that an export must include with this plan, whether the plan is running or
   * not; called on any thread.
   */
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
