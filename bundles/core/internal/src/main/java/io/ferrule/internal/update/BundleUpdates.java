package io.ferrule.internal.update;

import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** Lists and replaces the gateway's bundles. {@code origin} names the user in the log. */
public interface BundleUpdates {
  /** The largest jar. */
  int MAX_BYTES = 16 << 20;

  /** The bundles that can be updated, by title. */
  List<InstalledBundle> bundles();

  /** What went wrong with changes that were made with other tools. */
  List<BundleProblem> problems();

  /** How the last update since the start went. */
  Optional<UpdateOutcome> lastOutcome();

  /**
   * Replaces a bundle, or leaves everything as it was. An interrupt ends only the wait for it.
   *
   * @param source what the user called the jar
   */
  UpdateOutcome update(String source, byte[] jar, String origin) throws InterruptedException;

  /**
   * Updates a bundle to the jar that it had before.
   *
   * @param version the version that the user expects that jar to have; empty for any
   */
  UpdateOutcome goBack(String name, String version, String origin) throws InterruptedException;

  /** How a list of bundles is divided. */
  enum BundleGroup {
    /** Drivers and servers. */
    DRIVER,
    /** The rest of Ferrule. */
    FERRULE,
    OTHER
  }

  /**
   * A bundle as it is now.
   *
   * @param state {@code running}, {@code stopped}, {@code starting}, {@code stopping} or {@code
   *     failed}
   * @param previous the version to which it can go back; empty if there is none
   */
  record InstalledBundle(
      String name,
      String title,
      BundleGroup group,
      String version,
      String state,
      String previous) {}

  /**
   * Something that the user must know of a bundle.
   *
   * @param down whether it keeps the bundle from running
   */
  record BundleProblem(String bundle, boolean down, String message) {}

  /**
   * How an update went.
   *
   * @param message for the user; it may have several lines
   */
  record UpdateOutcome(boolean updated, String message, String origin, Instant time) {}
}
