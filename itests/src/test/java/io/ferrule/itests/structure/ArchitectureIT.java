package io.ferrule.itests.structure;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.ferrule.itests.Gateway;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Updating a driver or server refreshes nothing else only while these rules hold. */
class ArchitectureIT {
  private static final Set<String> CODECS = Set.copyOf(BundleListsIT.bundlesIn("protocols"));
  private static final Set<String> SHARED =
      Stream.concat(Stream.of("api", "mapping", "polling"), CODECS.stream())
          .collect(Collectors.toSet());
  private static final Predicate<String> EMBEDDED =
      Pattern.compile("io\\.ferrule\\.(internal|modbus\\.(pdu|link|server))(\\..+)?")
          .asMatchPredicate();
  private static final Pattern WALL_CLOCK =
      Pattern.compile(
          "java\\.(lang\\.System\\.currentTimeMillis|time\\.(\\w+\\.now|Clock)|util\\.(Date|Calendar|Timer)\\.).*");

  private static final Map<String, JavaClasses> CLASSES = new TreeMap<>();
  private static final Map<String, List<String>> EXPORTS = new TreeMap<>();

  @BeforeAll
  static void readTheShippedBundles() throws IOException {
    try (DirectoryStream<Path> jars =
        Files.newDirectoryStream(Gateway.DISTRIBUTION.resolve("bundles"), "ferrule-*.jar")) {
      for (Path path : jars) {
        String name = path.getFileName().toString().replaceAll("^ferrule-|\\.jar$", "");
        try (JarFile jar = new JarFile(path.toFile())) {
          CLASSES.put(
              name,
              new ClassFileImporter()
                  .withImportOption(location -> location.contains("!/io/ferrule/"))
                  .importJar(jar));
          String exports = jar.getManifest().getMainAttributes().getValue("Export-Package");
          if (exports != null) {
            EXPORTS.put(name, packagesIn(exports));
          }
        }
      }
    }
    assertThat(CLASSES).containsKeys("api", "transport", "points", "modbus-slave", "bacnet-ptp");
  }

  @Test
  void onlyTheApiAndTheLibrariesExportPackages() {
    assertThat(EXPORTS.keySet()).isEqualTo(SHARED);
  }

  @Test
  void onlyTheEmbeddedLibrariesAreInSeveralBundlesAndNoneIsExported() {
    assertThat(CLASSES.values().stream().flatMap(classes -> packagesOf(classes).stream()))
        .filteredOn(EMBEDDED.negate())
        .doesNotHaveDuplicates();
    assertThat(exportedPackages()).noneMatch(EMBEDDED);
  }

  @Test
  void aBundleUsesOnlyExportedPackagesAndThoseInItsOwnJar() {
    CLASSES.forEach(
        (name, classes) -> {
          Set<String> allowed = new HashSet<>(exportedPackages());
          allowed.addAll(packagesOf(classes));
          noClasses()
              .should()
              .dependOnClassesThat(
                  describe(
                      "are private to another bundle than " + name,
                      used ->
                          used.getPackageName().startsWith("io.ferrule")
                              && !allowed.contains(used.getPackageName())))
              .check(classes);
        });
  }

  @Test
  void codecsAreFreeOfIoThreadsAndOsgi() {
    for (String codec : CODECS) {
      noClasses()
          .should()
          .dependOnClassesThat()
          .haveNameMatching(
              "java\\.lang\\.Thread|java\\.net\\..*Socket|java\\.nio\\.(channels|file)\\..*"
                  + "|java\\.util\\.concurrent\\..*Executor.*|org\\.osgi\\.(framework|service)\\..*")
          .check(CLASSES.get(codec));
    }
  }

  @Test
  void onlyTheTransportOpensSerialLines() {
    CLASSES.forEach(
        (name, classes) -> {
          if (!name.equals("transport")) {
            noClasses()
                .should()
                .dependOnClassesThat()
                .resideInAPackage("com.fazecast..")
                .check(classes);
          }
        });
  }

  /**
   * The trace and Time_Of_Device_Restart only show the time, and the bus has to know when
   * EventAdmin would ban a handler.
   */
  @Test
  void noDriverOrServerKeepsTimeByTheWallClock() {
    Set<String> showDates = Set.of("config", "simulator");
    CLASSES.forEach(
        (name, classes) -> {
          if (!showDates.contains(name)) {
            noClasses()
                .that()
                .haveNameNotMatching(
                    ".*\\.(diagnostics\\.FrameTrace|ip\\.DatagramTrace|points\\.EventBusComponent|layout\\.EdeExport|object\\.LastRestart|lifecycle\\.ServerContext)(\\$.*)?")
                .should()
                .accessTargetWhere(
                    describe(
                        "reads the wall clock",
                        access -> WALL_CLOCK.matcher(access.getTarget().getFullName()).matches()))
                .check(classes);
          }
        });
  }

  private static List<String> exportedPackages() {
    return EXPORTS.values().stream().flatMap(List::stream).toList();
  }

  private static Set<String> packagesOf(JavaClasses classes) {
    return classes.stream().map(JavaClass::getPackageName).collect(Collectors.toSet());
  }

  /** The packages in an Export-Package header. Commas inside quotes separate no clauses. */
  private static List<String> packagesIn(String header) {
    return Stream.of(header.replaceAll("\"[^\"]*\"", "").split(",", -1))
        .map(clause -> clause.replaceFirst(";.*", "").strip())
        .toList();
  }
}
