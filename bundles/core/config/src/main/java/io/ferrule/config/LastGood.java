package io.ferrule.config;

import io.ferrule.api.config.Kind.Role;
import io.ferrule.api.config.PortUse;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.UnaryOperator;

/** All that it takes to run an instance as it last ran. */
record LastGood(Claim claim, KeyValues keys, Map<String, Content> tables) {

  /** Many devices have the same table, of which {@code shared} keeps one copy. */
  static LastGood from(Archive archive, UnaryOperator<Content> shared) throws IOException {
    Id id = new Id(archive.text("pid"), archive.text("name"));
    Role role =
        Arrays.stream(Role.values())
            .filter(each -> each.name().equals(archive.text("role")))
            .findAny()
            .orElseThrow(() -> new IOException("it is damaged"));
    PortUse use =
        archive.text("port").isEmpty()
            ? null
            : new PortUse(
                archive.text("port"),
                archive.text("protocol"),
                archive.text("address"),
                archive.textsUnder("agreed/"));
    Map<String, Content> tables = new HashMap<>();
    archive
        .bytesUnder("table/")
        .forEach((name, bytes) -> tables.put(name, shared.apply(Content.of(bytes))));
    return new LastGood(
        new Claim(id, role, archive.text("resource"), use),
        KeyValues.of(id, archive.textsUnder("key/")),
        tables);
  }

  Content table(String name) {
    return tables.getOrDefault(name, Content.faulty("was not kept"));
  }

  boolean isFrom(Source source, Snapshot snapshot) {
    return source.isReadable()
        && keys.equals(source.keys())
        && tables.keySet().stream().allMatch(name -> table(name).equals(snapshot.table(name)));
  }

  Archive toArchive() {
    Archive archive = new Archive();
    archive.put("pid", claim.id().pid());
    archive.put("name", claim.id().name());
    archive.put("role", claim.role().name());
    archive.put("resource", claim.resource());
    PortUse use = claim.use();
    if (use != null) {
      archive.put("port", use.port());
      archive.put("protocol", use.protocol());
      archive.put("address", use.address());
      use.agreed().forEach((key, value) -> archive.put("agreed/" + key, value));
    }
    keys.map().forEach((key, value) -> archive.put("key/" + key, value));
    tables.forEach((name, content) -> archive.put("table/" + name, content.bytes()));
    return archive;
  }
}
