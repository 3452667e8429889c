package io.ferrule.config.files;

import io.ferrule.config.model.ConfigId;
import io.ferrule.config.support.FileContent;
import java.util.Map;
import java.util.Optional;

/** Files to write or, where the content is empty, to delete. */
public record FileEdits(
    Map<ConfigId, Optional<FileContent>> cfgs, Map<String, Optional<FileContent>> tables) {
  public boolean isEmpty() {
    return cfgs.isEmpty() && tables.isEmpty();
  }
}
