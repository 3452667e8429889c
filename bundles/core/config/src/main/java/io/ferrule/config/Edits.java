package io.ferrule.config;

import java.util.Map;
import java.util.Optional;

/** Files to write or, where the content is empty, to delete. */
record Edits(Map<Id, Optional<Content>> cfgs, Map<String, Optional<Content>> tables) {
  boolean isEmpty() {
    return cfgs.isEmpty() && tables.isEmpty();
  }
}
