package io.ferrule.api.point;

import java.util.concurrent.CompletionStage;
import org.osgi.annotation.versioning.ProviderType;

/** A write on its way to the field. */
@ProviderType
public interface PendingWrite {

  /** False if the write was refused at once; the result then says why. */
  boolean accepted();

  /** Always completes, never exceptionally. Callbacks run on any thread and must not block. */
  CompletionStage<WriteResult> result();

  /** Takes the write back; true only if none of it was sent and none ever will be. */
  boolean withdraw();
}
