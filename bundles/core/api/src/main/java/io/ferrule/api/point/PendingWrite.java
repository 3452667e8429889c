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
}
