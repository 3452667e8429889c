package io.ferrule.api.point;

import java.util.concurrent.CompletionStage;
import org.osgi.annotation.versioning.ProviderType;

/** A write that has been requested and may not have finished yet. */
@ProviderType
public interface PendingWrite {

  /** False if the write was refused at once; the result then says why. */
  boolean accepted();

  /** Always completes, never exceptionally. Callbacks run on any thread and must not block. */
  CompletionStage<WriteResult> result();

  /** Cancels the write. Returns true only if none of it was sent and none ever will be. */
  boolean withdraw();

  /**
   * Call this before telling a client "done" while the result is still open, or when the client
   * expects no answer. From then on, {@link Points#refresh} waits for the write, so that the client
   * does not read the old value.
   */
  default void acknowledge() {}

  /**
   * Whether a later write or command to one of its points has been accepted, from any client, or
   * one of its points has changed. The same request again is then a new write, and not a repeat of
   * this one.
   */
  default boolean overtaken() {
    return false;
  }

  /**
   * Whether it has had to wait for its turn, on a row that sends the latest value. That takes
   * longer than most clients wait. So do not withdraw it when its client gives up, and do not keep
   * the client's later requests behind it.
   */
  default boolean deferred() {
    return false;
  }
}
