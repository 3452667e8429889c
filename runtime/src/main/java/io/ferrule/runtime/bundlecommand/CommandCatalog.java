package io.ferrule.runtime.bundlecommand;

import io.ferrule.runtime.framework.BundleStore;
import io.ferrule.runtime.host.CommandException;
import io.ferrule.runtime.host.GatewayHome;
import io.ferrule.runtime.host.HostFiles;
import io.ferrule.runtime.host.Installation;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** Finds the commands that bundles declare. It reads their jars, and starts no framework. */
public final class CommandCatalog {
  private static final Pattern DECLARATION =
      Pattern.compile("META-INF/ferrule/commands/([a-z][a-z0-9-]*)\\.ini");

  /**
   * A command, and where it was found.
   *
   * @param home the home that supplies the jar; empty if the installation does
   */
  public record CatalogEntry(
      CommandDeclaration declaration, Path jar, Optional<GatewayHome> home) {}

  private CommandCatalog() {}

  /**
   * The commands in order of name. A home's jar wins over the installation's, as it does at boot.
   * An installed declaration also serves an older jar in the home that has none.
   */
  public static Collection<CatalogEntry> read(
      Installation installation, Optional<GatewayHome> home, Consumer<String> warnings) {
    Map<String, CatalogEntry> commands = new TreeMap<>();
    for (Path jar : jars(installation.bundles())) {
      addFrom(jar, Optional.empty(), commands, warnings);
    }
    for (Path jar : home.map(h -> homeJars(installation, h)).orElse(List.of())) {
      addFrom(jar, home, commands, warnings);
    }
    return commands.values();
  }

  private static List<Path> homeJars(Installation installation, GatewayHome home) {
    List<Path> jars = new ArrayList<>(jars(home.bundles()));
    if (Files.isReadable(home.updates())) {
      try {
        BundleStore store = new BundleStore(installation, home, reportedAtBoot -> {});
        store.bundles().stream().filter(store::isUpdate).forEach(file -> jars.add(file.path()));
      } catch (IOException reportedAtBoot) {
        return jars;
      }
    }
    return jars;
  }

  /** Help must also work for a user who may not read the home. */
  private static List<Path> jars(Path folder) {
    try {
      return HostFiles.jars(folder);
    } catch (IOException unreadable) {
      return List.of();
    }
  }

  private static void addFrom(
      Path jar,
      Optional<GatewayHome> home,
      Map<String, CatalogEntry> commands,
      Consumer<String> warnings) {
    try {
      for (CommandDeclaration declaration : declarations(jar, warnings)) {
        commands.put(declaration.name(), new CatalogEntry(declaration, jar, home));
      }
    } catch (IOException reportedAtBoot) {
      // A jar that cannot be read declares nothing.
    }
  }

  private static List<CommandDeclaration> declarations(Path jar, Consumer<String> warnings)
      throws IOException {
    List<CommandDeclaration> declarations = new ArrayList<>();
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        Matcher path = DECLARATION.matcher(entry.getName());
        if (path.matches()) {
          try (InputStream in = zip.getInputStream(entry)) {
            declarations.add(
                CommandDeclaration.parse(path.group(1), jar + "!/" + entry.getName(), in));
          } catch (CommandException e) {
            warnings.accept("the command `" + path.group(1) + "` is left out: " + e.getMessage());
          }
        }
      }
    }
    return declarations;
  }
}
