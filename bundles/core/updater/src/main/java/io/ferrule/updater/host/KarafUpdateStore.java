package io.ferrule.updater.host;

import io.ferrule.internal.file.SafeFile;
import io.ferrule.updater.framework.BundleFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Version;

/**
 * Karaf. Whenever it installs or removes any feature, it reads each feature's jars again and puts
 * back those whose version differs. So an update lasts only if it is in Karaf's repository too.
 *
 * <p>An update that was made with Karaf's own tools is copied to {@code external/NAME@OLD.jar}. If
 * the bundle later has the version OLD again, and no user did that, Karaf has undone it.
 */
final class KarafUpdateStore extends FelixUpdateStore {
  private final KarafRepository repository;
  private final Path external;

  KarafUpdateStore(BundleContext context, Path updates) {
    super(context, updates);
    repository = new KarafRepository(context);
    external = updates.resolve("external");
  }

  @Override
  public void keep(Bundle bundle, BundleFile jar) throws IOException {
    repository.replace(bundle, Files.readAllBytes(jar.path()));
    // Last, because a failure above rolls back to a jar that Karaf may still undo.
    forget(jar.name());
  }

  @Override
  public synchronized void keepExternal(BundleFile jar, Version replaced) throws IOException {
    Version ofFeature = copyOf(jar.name()).map(KarafUpdateStore::replacedBy).orElse(replaced);
    if (ofFeature.equals(jar.version())) {
      forget(jar.name());
    } else {
      Path copy = external.resolve(jar.name() + "@" + ofFeature + ".jar");
      SafeFile.replace(copy, Files.readAllBytes(jar.path()), false);
    }
  }

  @Override
  public synchronized void forget(String name) throws IOException {
    Optional<Path> copy = copyOf(name);
    if (copy.isPresent()) {
      Files.delete(copy.get());
    }
  }

  @Override
  public boolean isHostAtWork() {
    return StackWalker.getInstance()
        .walk(
            frames ->
                frames.anyMatch(
                    frame -> frame.getClassName().startsWith("org.apache.karaf.features.")));
  }

  @Override
  public synchronized List<BundleFile> undone(List<Bundle> bundles) throws IOException {
    List<BundleFile> undone = new ArrayList<>();
    for (Bundle bundle : bundles) {
      Path copy = copyOf(String.valueOf(bundle.getSymbolicName())).orElse(null);
      if (copy == null) {
        continue;
      }
      BundleFile update = BundleFile.of(copy);
      int change = bundle.getVersion().compareTo(update.version());
      if (change < 0 || bundle.getVersion().equals(replacedBy(copy))) {
        undone.add(update);
      } else if (change > 0) {
        // A newer release has been installed.
        Files.delete(copy);
      }
    }
    return undone;
  }

  private Optional<Path> copyOf(String name) throws IOException {
    if (!Files.isDirectory(external)) {
      return Optional.empty();
    }
    try (Stream<Path> files = Files.list(external)) {
      return files.filter(file -> file.getFileName().toString().startsWith(name + "@")).findFirst();
    }
  }

  private static Version replacedBy(Path copy) {
    return Version.parseVersion(copy.getFileName().toString().replaceAll("^.*@|\\.jar$", ""));
  }
}
