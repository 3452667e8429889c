package io.ferrule.releases;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Records a small bundle as a release, then edits its source and runs the guard as Maven does. */
class ReleaseGuardTest {
  private static final String SOURCE =
      """
      package p;
      import java.util.List;
      import org.osgi.annotation.versioning.*;
      public class Meter {
        public static final int LIMIT = 5;
        public int read() { return 1; }
        public List<String> names() { return null; }
        public void close() {}
        void hidden() {}
        /*more*/
        @ConsumerType public interface Driver { void run(); }
        @ProviderType public interface Port { void open(); }
        public interface Box<T> {}
      }
      interface Engine { record Piston() {} }
      """;

  @TempDir static Path releases;
  @TempDir Path folder;

  @BeforeAll
  static void recordTheRelease(@TempDir Path bundles) throws Exception {
    build(bundles, SOURCE, "p;version=1.1.0");
    Path release = Files.createDirectory(releases.resolve("0.1.0"));
    ReleaseGuard.main("record", bundles.toString(), release.toString());
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          no change               | /*more*/     | /*same*/                        | 1.1.0
          other code              | return 1;    | return 2;                       | 1.1.1
          a hidden method renamed | hidden       | secret                          | 1.1.0
          a hidden class renamed  | Engine       | Motor                           | 1.1.0
          a type in a hidden one  | Piston       | Rod                             | 1.1.0
          a new method            | /*more*/     | public void reset() {}          | 1.2.0
          a provider's new method | void open(); | void open(); void flush();      | 1.2.0
          a new default method    | void run();  | void run(); default void x() {} | 1.2.0
          """)
  void aCompatibleChangeWithTheRightVersionPasses(
      String change, String from, String to, String version) throws IOException {
    build(folder, edited(from, to), "p;version=" + version);

    assertThatCode(this::check).as(change).doesNotThrowAnyException();
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          a lost method         | public void close() {} | /**/     | 1.1.0 | p.Meter: method close() is lost
          the same, as 2.0      | public void close() {} | /**/     | 2.0.0 | p.Meter: method close() is lost
          a lost type           | public interface Box | interface Box | 1.2.0 | Box is lost
          another result        | int read        | long read       | 1.2.0 | read(): return int is lost
          made static           | int read        | static int read | 1.2.0 | method read()
          made final            | public class    | public final class | 1.2.0 | access final is new
          another type argument | List<String>    | List<Long>      | 1.2.0 | method names()
          a new type parameter  | Box<T>          | Box<T, U>       | 1.2.0 | type parameters
          a new exception       | close()         | close() throws Exception | 1.2.0 | java/lang/Exception
          another constant      | = 5             | = 6             | 1.1.1 | field LIMIT
          a driver's new duty   | void run();     | void run(); void stop(); | 1.2.0 | method stop() is new
          made a provider type  | @ConsumerType   | @ProviderType   | 1.1.1 | has become a @ProviderType
          new, same version     | /*more*/ | public void reset() {} | 1.1.0 | Set @Version to 1.2.0
          new, micro version    | /*more*/ | public void reset() {} | 1.1.1 | Set @Version to 1.2.0
          new, major version    | /*more*/ | public void reset() {} | 2.0.0 | Set @Version to 1.2.0
          a new annotation      | @ConsumerType | @ConsumerType @FunctionalInterface | 1.1.0 | Set @Version to 1.1.1
          minor for no change   | /*more*/        | /*same*/        | 1.2.0 | Set @Version to 1.1.0
          a lower version       | /*more*/        | /*same*/        | 1.0.0 | Set @Version to 1.1.0
          """)
  void aBreakOrAWrongVersionFails(
      String change, String from, String to, String version, String message) throws IOException {
    build(folder, edited(from, to), "p;version=" + version);

    assertThatThrownBy(this::check, change).hasMessageContainingAll("against 0.1.0", message);
  }

  @Test
  void aPackageThatIsNotExportedFails() throws IOException {
    build(folder, SOURCE, "other;version=1.1.0");

    assertThatThrownBy(this::check).hasMessageContaining("p is not exported");
  }

  @Test
  void withNoRecordedReleaseItFails() throws IOException {
    build(folder, SOURCE, "p;version=1.1.0");

    assertThatThrownBy(() -> ReleaseGuard.main("check", folder.toString(), folder.toString()))
        .hasMessageContaining("Nothing in " + folder);
  }

  private void check() throws Exception {
    ReleaseGuard.main("check", folder.toString(), releases.toString());
  }

  private static String edited(String from, String to) {
    assertThat(SOURCE).containsOnlyOnce(from);
    return SOURCE.replace(from, to);
  }

  private static void build(Path folder, String source, String exports) throws IOException {
    Path file = Files.writeString(folder.resolve("Meter.java"), source);
    String[] args = {"-proc:none", "-d", folder.toString(), file.toString()};
    assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, args)).isZero();
    Manifest manifest = new Manifest();
    manifest.getMainAttributes().putValue("Manifest-Version", "1.0");
    manifest.getMainAttributes().putValue("Export-Package", exports);
    try (JarOutputStream jar =
            new JarOutputStream(Files.newOutputStream(folder.resolve("ferrule-p.jar")), manifest);
        Stream<Path> classes = Files.list(folder.resolve("p"))) {
      for (Path each : classes.toList()) {
        jar.putNextEntry(new JarEntry("p/" + each.getFileName()));
        Files.copy(each, jar);
      }
    }
  }
}
