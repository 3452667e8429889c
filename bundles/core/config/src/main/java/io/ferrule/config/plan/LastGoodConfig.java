package io.ferrule.config.plan;

import io.ferrule.api.config.Kind.Role;
import io.ferrule.api.config.PortUse;
import io.ferrule.config.model.ConfigId;
import io.ferrule.config.model.ConfigKeys;
import io.ferrule.config.model.ConfigSnapshot;
import io.ferrule.config.model.ConfigSource;
import io.ferrule.config.support.FileContent;
import io.ferrule.config.support.StateFileFormat;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.UnaryOperator;

/** The last good configuration of an instance: the claim, keys and tables that it last ran with. */
public record LastGoodConfig(
    ResourceClaim claim, ConfigKeys keys, Map<String, FileContent> tables) {

  /**
   * Reads a stored copy. Many devices use the same table, so {@code shared} returns one common copy
   * of it.
   */
  public static LastGoodConfig from(StateFileFormat stateFile, UnaryOperator<FileContent> shared)
      throws IOException {
    ConfigId id = new ConfigId(stateFile.text("pid"), stateFile.text("name"));
    Role role =
        Arrays.stream(Role.values())
            .filter(each -> each.name().equals(stateFile.text("role")))
            .findAny()
            .orElseThrow(() -> new IOException("it is damaged"));
    PortUse use =
        stateFile.text("port").isEmpty()
            ? null
            : new PortUse(
                stateFile.text("port"),
                stateFile.text("protocol"),
                stateFile.text("address"),
                stateFile.textsUnder("agreed/"));
    Map<String, FileContent> tables = new HashMap<>();
    stateFile
        .bytesUnder("table/")
        .forEach((name, bytes) -> tables.put(name, shared.apply(FileContent.of(bytes))));
    return new LastGoodConfig(
        new ResourceClaim(id, role, stateFile.text("resource"), use, Map.of()),
        ConfigKeys.of(id, stateFile.textsUnder("key/")),
        tables);
  }

  public FileContent table(String name) {
    return tables.getOrDefault(name, FileContent.faulty("was not kept"));
  }

  public boolean isFrom(ConfigSource source, ConfigSnapshot snapshot) {
    return source.isReadable()
        && keys.equals(source.keys())
        && tables.keySet().stream().allMatch(name -> table(name).equals(snapshot.table(name)));
  }

  public StateFileFormat toStateFile() {
    StateFileFormat stateFile = new StateFileFormat();
    stateFile.put("pid", claim.id().pid());
    stateFile.put("name", claim.id().name());
    stateFile.put("role", claim.role().name());
    stateFile.put("resource", claim.resource());
    PortUse use = claim.use();
    if (use != null) {
      stateFile.put("port", use.port());
      stateFile.put("protocol", use.protocol());
      stateFile.put("address", use.address());
      use.agreed().forEach((key, value) -> stateFile.put("agreed/" + key, value));
    }
    keys.map().forEach((key, value) -> stateFile.put("key/" + key, value));
    tables.forEach((name, content) -> stateFile.put("table/" + name, content.bytes()));
    return stateFile;
  }
}
