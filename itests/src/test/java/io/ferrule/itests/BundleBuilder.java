package io.ferrule.itests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;

/** Builds a bundle for a test: a changed copy of a shipped one, or a new one. */
public final class BundleBuilder {
  private final Path workshop;
  private final Manifest manifest;
  private final Map<String, byte[]> entries = new TreeMap<>();

  private BundleBuilder(Path workshop, Manifest manifest) {
    this.workshop = workshop;
    this.manifest = manifest;
  }

  /** An empty bundle. Its files go to {@code workshop}, which the caller deletes. */
  public static BundleBuilder named(String symbolicName, Path workshop) {
    return new BundleBuilder(workshop, new Manifest())
        .header("Manifest-Version", "1.0")
        .header("Bundle-ManifestVersion", "2")
        .header("Bundle-SymbolicName", symbolicName);
  }

  public static BundleBuilder copyOf(Path original, Path workshop) {
    try (JarFile in = new JarFile(original.toFile())) {
      BundleBuilder jar = new BundleBuilder(workshop, in.getManifest());
      for (JarEntry entry : Collections.list(in.entries())) {
        if (!entry.getName().equals(JarFile.MANIFEST_NAME)) {
          jar.entries.put(entry.getName(), in.getInputStream(entry).readAllBytes());
        }
      }
      return jar;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public BundleBuilder header(String name, String value) {
    manifest.getMainAttributes().putValue(name, value);
    return this;
  }

  public BundleBuilder editHeader(String name, UnaryOperator<String> edit) {
    return header(name, edit.apply(manifest.getMainAttributes().getValue(name)));
  }

  public BundleBuilder entry(String name, String text) {
    entries.put(name, text.getBytes(StandardCharsets.UTF_8));
    return this;
  }

  /** Adds a class of the tests, which must have no nested ones. */
  public BundleBuilder with(Class<?> type) {
    String name = type.getName().replace('.', '/') + ".class";
    try (var in = type.getResourceAsStream("/" + name)) {
      entries.put(name, in.readAllBytes());
      return this;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Compiles one of the project's source files again, with a piece of its text replaced. */
  public BundleBuilder rebuilt(String sourceFile, String from, String to) {
    try {
      Path original = Gateway.ROOT.resolve(sourceFile);
      String text = Files.readString(original);
      assertThat(text).as("the text to change in %s", sourceFile).contains(from);
      Path folder = Files.createTempDirectory(workshop, "javac");
      Path source = folder.resolve(original.getFileName());
      compile(Files.writeString(source, text.replace(from, to)), folder);
      try (Stream<Path> files = Files.walk(folder)) {
        for (Path file : files.filter(f -> f.toString().endsWith(".class")).toList()) {
          entries.put(folder.relativize(file).toString(), Files.readAllBytes(file));
        }
      }
      return this;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void compile(Path source, Path folder) throws IOException {
    String classPath;
    try (Stream<Path> jars = Files.list(Gateway.DISTRIBUTION.resolve("bundles"))) {
      classPath =
          Stream.concat(jars.map(Path::toString), Stream.of(System.getProperty("java.class.path")))
              .collect(Collectors.joining(File.pathSeparator));
    }
    ByteArrayOutputStream said = new ByteArrayOutputStream();
    String[] args = {"-proc:none", "-cp", classPath, "-d", folder.toString(), source.toString()};
    int status = ToolProvider.getSystemJavaCompiler().run(null, said, said, args);
    new ProgramResult(status, said.toString(StandardCharsets.UTF_8)).succeeded();
  }

  public Path save() {
    try {
      return saveAs(Files.createTempFile(workshop, "bundle", ".jar"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public Path saveAs(Path file) {
    try {
      Files.createDirectories(file.getParent());
      try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(file), manifest)) {
        for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
          out.putNextEntry(new JarEntry(entry.getKey()));
          out.write(entry.getValue());
        }
      }
      return file;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
