package io.ferrule.api.point;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.osgi.annotation.versioning.ProviderType;

/**
 * A list of points that are read together repeatedly. It finds them by name, also after they are
 * declared again, and need not be closed.
 */
@ProviderType
public interface Selection {
  /** As {@link Points#read}. Do not modify the list: the same one may be returned again. */
  List<Reading> read();

  /** As {@link Points#refresh}. */
  Optional<CompletionStage<List<Reading>>> refresh(Duration within);
}
