package io.ferrule.runtime.framework;

import io.ferrule.internal.file.SafeFile;
import io.ferrule.runtime.host.CommandException;
import io.ferrule.runtime.host.GatewayHome;
import io.ferrule.runtime.host.HostFiles;
import io.ferrule.runtime.host.Installation;
import io.ferrule.updater.framework.BundleFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * The jars that a home boots from: the installation's, the user's, and the saved updates that
 * replace them.
 *
 * <p>An update is one file, {@code NAME@HASH.jar}, so one rename commits it. The hash is that of
 * the original jar that it replaced, which tells a later boot whether the installation was upgraded
 * meanwhile.
 */
public final class BundleStore {
  private static final String NO_ORIGINAL = "added";

  private final Path updates;
  private final Map<String, BundleFile> originals = new TreeMap<>();
  private final Map<String, BundleFile> chosen = new TreeMap<>();
  private final Map<String, String> originalHashes = new TreeMap<>();
  private final List<Path> obsolete = new ArrayList<>();

  /** Only reads the folders. Problems go to {@code warnings}. */
  public BundleStore(Installation installation, GatewayHome home, Consumer<String> warnings)
      throws IOException {
    updates = home.updates();
    for (Path folder : List.of(installation.bundles(), home.bundles())) {
      for (Path jar : HostFiles.jars(folder)) {
        try {
          BundleFile file = BundleFile.of(jar);
          BundleFile replaced = originals.put(file.name(), file);
          if (replaced != null && replaced.version().compareTo(file.version()) > 0) {
            warnings.accept(
                jar + " is used in place of the newer " + replaced + "; delete it to use that one");
          }
        } catch (IOException e) {
          warnings.accept(jar + " is left out: " + CommandException.explain(e));
        }
      }
    }
    chosen.putAll(originals);
    for (Path jar : HostFiles.jars(updates)) {
      loadUpdate(jar, warnings);
    }
  }

  private void loadUpdate(Path jar, Consumer<String> warnings) {
    try {
      BundleFile update = BundleFile.verified(jar);
      BundleFile original = originals.get(update.name());
      Path place = updatePath(update.name());
      // If a file has the current hash too, it is the later update: a crash came before the
      // earlier one was deleted.
      boolean newerThanInstalled =
          original != null
              && update.version().compareTo(original.version()) > 0
              && !Files.exists(place);
      if (jar.equals(place) || newerThanInstalled) {
        chosen.put(update.name(), update);
      } else {
        warnings.accept("The update " + update + " is dropped, as the installation has changed");
        obsolete.add(jar);
      }
    } catch (IOException e) {
      warnings.accept("The update " + jar + " is left out: " + CommandException.explain(e));
    }
  }

  /** The jars to install, as they were when this store was created. */
  public Collection<BundleFile> bundles() {
    return chosen.values();
  }

  /** The jar that the installation or the user supplied, even if an update has replaced it. */
  Optional<BundleFile> original(String name) {
    return Optional.ofNullable(originals.get(name));
  }

  public boolean isUpdate(BundleFile file) {
    return file.path().startsWith(updates);
  }

  /** Deletes the updates that an upgrade has made obsolete, and files that a crash left partial. */
  public void deleteObsolete() throws IOException {
    for (Path file : HostFiles.list(updates)) {
      if (obsolete.contains(file) || file.toString().endsWith(SafeFile.PART)) {
        Files.delete(file);
      }
    }
  }

  /** Makes this the jar that the next boot uses. */
  public synchronized void keep(BundleFile update) throws IOException {
    byte[] content = Files.readAllBytes(update.path());
    Path place = updatePath(update.name());
    HostFiles.privateFolder(updates);
    SafeFile.replace(place, content, false);
    for (Path other : keptFor(update.name())) {
      if (!other.equals(place)) {
        Files.delete(other);
      }
    }
  }

  public synchronized void forget(String name) throws IOException {
    for (Path jar : keptFor(name)) {
      Files.delete(jar);
    }
  }

  private List<Path> keptFor(String name) throws IOException {
    return HostFiles.jars(updates).stream()
        .filter(jar -> jar.getFileName().toString().startsWith(name + "@"))
        .toList();
  }

  private Path updatePath(String name) throws IOException {
    String hash = originalHashes.get(name);
    if (hash == null) {
      BundleFile original = originals.get(name);
      hash = original == null ? NO_ORIGINAL : hash(original.path());
      originalHashes.put(name, hash);
    }
    return updates.resolve(name + "@" + hash + ".jar");
  }

  private static String hash(Path file) throws IOException {
    try {
      byte[] digest = MessageDigest.getInstance("SHA-256").digest(Files.readAllBytes(file));
      return HexFormat.of().formatHex(digest, 0, 8);
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every Java has SHA-256", e);
    }
  }
}
