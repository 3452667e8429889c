package io.ferrule.itests.structure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import com.google.gson.Gson;
import io.ferrule.itests.Gateway;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

/** The bill of materials and THIRD-PARTY.md say what is in the shipped jars, and nothing else. */
class ThirdPartyIT {
  private static final Pattern QUOTED = Pattern.compile("`([^`]+)`");

  private record Bom(List<Component> components) {}

  private record Component(
      String group, String name, String version, List<Hash> hashes, List<Choice> licenses) {
    String id() {
      return name + " " + version;
    }
  }

  private record Hash(String content) {}

  private record Choice(Licence license) {}

  /** As the artifact's pom gives it. */
  private record Licence(@Nullable String id, String url) {
    String shortName() {
      if (id != null) {
        return id;
      }
      return url.contains("/LICENSE-2.0") ? "Apache-2.0" : url.contains("/lgpl") ? "LGPL" : url;
    }
  }

  @Test
  void theBillOfMaterialsListsEachShippedJarAndOnlyCodeThatIsShipped() throws Exception {
    List<Component> inside = new ArrayList<>(billOfMaterials());
    Set<String> shipped = new HashSet<>();
    for (Path jar : shippedJars()) {
      shipped.addAll(classesWithChecksums(jar));
      shipped.addAll(scriptsWithChecksums(jar));
      Hash hash =
          new Hash(
              HexFormat.of()
                  .formatHex(MessageDigest.getInstance("SHA-256").digest(Files.readAllBytes(jar))));
      // The launcher is what the bill is about.
      if (!jar.endsWith("ferrule-runtime.jar")) {
        assertThat(inside.removeIf(each -> each.hashes().contains(hash)))
            .as("%s is in the bill of materials", jar.getFileName())
            .isTrue();
      }
    }

    assertThat(inside).extracting(Component::name).contains("EvalEx", "jetty-server");
    for (Component each : inside) {
      Path original =
          Path.of(System.getProperty("localRepository"), each.group().split("\\."))
              .resolve(Path.of(each.name(), each.version()))
              .resolve(each.name() + "-" + each.version() + ".jar");
      boolean scripts = each.group().startsWith("org.webjars");
      assertThat(scripts ? scriptsWithChecksums(original) : classesWithChecksums(original))
          .as("the code of %s, which should be inside a shipped jar", each.id())
          .anyMatch(shipped::contains);
    }
  }

  @Test
  void eachArtifactIsNamedWithItsVersionAndTheLicencesOfItsPom() throws IOException {
    Map<String, String> licences = new TreeMap<>();
    for (String[] row : table("Artifacts")) {
      artifacts(row[1]).forEach(id -> licences.put(id, row[4]));
    }
    List<Component> others =
        billOfMaterials().stream().filter(each -> !each.group().equals("io.ferrule")).toList();

    assertThat(licences).containsOnlyKeys(others.stream().map(Component::id).toList());
    for (Component each : others) {
      assertThat(licences.get(each.id()))
          .as("the licence of %s", each.id())
          .contains(each.licenses().stream().map(one -> one.license().shortName()).toList());
    }
  }

  /** This finds the code that an artifact has copied in, which its pom need not mention. */
  @Test
  void eachShippedJavaPackageIsNamed() throws IOException {
    List<String> named = new ArrayList<>(List.of("io/ferrule/"));
    for (String heading : List.of("Artifacts", "Parts that those artifacts contain")) {
      for (String[] row : table(heading)) {
        quoted(row[2]).forEach(name -> named.add(name.replace('.', '/') + "/"));
      }
    }
    List<String> classes = new ArrayList<>();
    for (Path jar : shippedJars()) {
      classes.addAll(classesWithChecksums(jar));
    }

    assertThat(classes.stream().filter(type -> named.stream().noneMatch(type::startsWith)))
        .as("classes that THIRD-PARTY.md does not cover")
        .isEmpty();
    assertThat(named).allMatch(name -> classes.stream().anyMatch(type -> type.startsWith(name)));
  }

  @Test
  void eachBundleOfTheKarIsNamed() throws IOException {
    String features =
        Files.readString(Gateway.ROOT.resolve("features/src/main/feature/feature.xml"));
    var properties =
        Pattern.compile("<([\\w.]+\\.version)>([^<]+)<")
            .matcher(Files.readString(Gateway.ROOT.resolve("pom.xml")));
    while (properties.find()) {
      features = features.replace("${" + properties.group(1) + "}", properties.group(2));
    }
    List<String> inKar =
        Pattern.compile("mvn:(?!io\\.ferrule/)[^/]+/([^/]+)/([^<]+)<")
            .matcher(features)
            .results()
            .map(match -> match.group(1) + " " + match.group(2))
            .toList();
    List<String> named = new ArrayList<>();
    table("Only in the kar").forEach(row -> named.addAll(artifacts(row[0])));
    assertThat(inKar).containsAll(named);

    table("Artifacts").forEach(row -> named.addAll(artifacts(row[1])));
    assertThat(named).containsAll(inKar);
  }

  private static List<Component> billOfMaterials() throws IOException {
    assumeFalse(
        "offline=true".equals(System.getProperty("ferrule.maven")),
        "Maven makes no bill of materials when it is offline");
    String json = Files.readString(Gateway.DISTRIBUTION.resolve("bom.cdx.json"));
    return new Gson().fromJson(json, Bom.class).components();
  }

  /** The cells of the table under this heading of THIRD-PARTY.md, without its header. */
  private static List<String[]> table(String heading) throws IOException {
    List<String[]> rows =
        Files.readAllLines(Gateway.DISTRIBUTION.resolve("THIRD-PARTY.md")).stream()
            .dropWhile(line -> !line.equals("## " + heading))
            .dropWhile(line -> !line.startsWith("|"))
            .takeWhile(line -> line.startsWith("|"))
            .skip(2)
            .map(line -> line.substring(1).split("\\|"))
            .toList();
    assertThat(rows).as(heading).isNotEmpty();
    return rows;
  }

  /** Turns {@code `a`, `b` 1.0; `c` 2.0} into "a 1.0", "b 1.0" and "c 2.0". */
  private static List<String> artifacts(String cell) {
    List<String> ids = new ArrayList<>();
    for (String part : cell.split(";")) {
      String version = part.substring(part.lastIndexOf('`') + 1).strip();
      quoted(part).forEach(name -> ids.add(name + " " + version));
    }
    return ids;
  }

  private static List<String> quoted(String text) {
    return QUOTED.matcher(text).results().map(match -> match.group(1)).toList();
  }

  private static List<Path> shippedJars() throws IOException {
    try (Stream<Path> all = Files.walk(Gateway.DISTRIBUTION)) {
      return all.filter(file -> file.toString().endsWith(".jar")).toList();
    }
  }

  private static List<String> classesWithChecksums(Path jar) throws IOException {
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      return zip.stream()
          .filter(ThirdPartyIT::isClass)
          .map(
              entry ->
                  entry.getName().replaceFirst("^META-INF/versions/\\d+/", "")
                      + " "
                      + entry.getCrc())
          .toList();
    }
  }

  private static List<String> scriptsWithChecksums(Path jar) throws IOException {
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      return zip.stream()
          .filter(entry -> entry.getName().endsWith(".js"))
          .map(entry -> entry.getName().replaceFirst(".*/", "") + " " + entry.getCrc())
          .toList();
    }
  }

  private static boolean isClass(ZipEntry entry) {
    return entry.getName().endsWith(".class") && !entry.getName().endsWith("module-info.class");
  }
}
