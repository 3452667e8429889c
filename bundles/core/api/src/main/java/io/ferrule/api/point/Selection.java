package io.ferrule.api.point;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.osgi.annotation.versioning.ProviderType;

/** Points that are read together again and again. It follows their names, and needs no closing. */
@ProviderType
public interface Selection {
  /** As {@link Points#read}. Nobody may change the list, which can be the same as last time. */
  List<Reading> read();

  /** As {@link Points#refresh}. */
  Optional<CompletionStage<List<Reading>>> refresh(Duration within);
}
