package io.ferrule.releases;

import aQute.bnd.differ.Baseline;
import aQute.bnd.differ.DiffPluginImpl;
import aQute.bnd.osgi.Jar;
import aQute.bnd.osgi.Processor;
import aQute.bnd.service.diff.Delta;
import aQute.bnd.service.diff.Diff;
import aQute.bnd.service.diff.Type;
import aQute.bnd.version.Version;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.objectweb.asm.tree.ClassNode;

/**
 * bnd's baseline, made stricter. bnd accepts any change under a new major version, which no
 * released driver would import; and it does not compare type arguments or declared exceptions.
 */
final class ApiComparison {
  private static final String PROVIDER_TYPE = "Lorg/osgi/annotation/versioning/ProviderType;";
  private static final Set<Delta> BREAKING = Set.of(Delta.MAJOR, Delta.REMOVED);

  private final List<String> problems = new ArrayList<>();

  private ApiComparison() {}

  /** One line for each thing that is wrong, which says what to do. */
  static List<String> problems(ExportedApi released, ExportedApi built) throws Exception {
    ApiComparison comparison = new ApiComparison();
    try (Processor reporter = new Processor();
        Jar older = released.toJar();
        Jar newer = built.toJar()) {
      Map<String, Baseline.Info> packages = new TreeMap<>();
      new Baseline(reporter, new DiffPluginImpl())
          .baseline(newer, older, null)
          .forEach(info -> packages.put(info.packageName, info));
      released
          .packages()
          .forEach(
              (name, was) -> {
                Version is = built.packages().get(name);
                if (is == null) {
                  comparison.problems.add(name + " is not exported. Export it again");
                } else {
                  Diff diff = Objects.requireNonNull(packages.get(name), name).packageDiff;
                  comparison.comparePackage(diff, was, is);
                }
              });
    }
    released
        .types()
        .forEach(
            (name, was) -> {
              ClassNode is = built.types().get(name);
              if (is != null) {
                comparison.compareType(was, is);
              }
            });
    return comparison.problems;
  }

  private void comparePackage(Diff diff, Version was, Version is) {
    String name = diff.getName();
    Delta delta = diff.getDelta(part -> part.getType() == Type.VERSION);
    if (BREAKING.contains(delta)) {
      int before = problems.size();
      reportBreaks(diff, name);
      if (problems.size() == before) {
        problems.add(name + " has a change that breaks its users");
      }
      return;
    }
    int major = was.getMajor();
    Version nextMinor = new Version(major, was.getMinor() + 1, 0);
    Version least =
        switch (delta) {
          case MINOR -> nextMinor;
          case MICRO, CHANGED -> new Version(major, was.getMinor(), was.getMicro() + 1);
          default -> was;
        };
    // Users of a package import it up to the next major version, providers up to the next minor.
    Version limit = delta == Delta.MINOR ? new Version(major + 1, 0, 0) : nextMinor;
    if (is.compareTo(least) < 0) {
      problems.add(
          "%s is %s, but its change is %s. Set @Version to %s"
              .formatted(name, is, lowerCase(delta), least));
    } else if (is.compareTo(limit) >= 0) {
      problems.add(
          "%s is %s, which bundles built against %s may not import. Set @Version to %s"
              .formatted(name, is, was, least));
    }
  }

  /** Names the members at which the differences begin. */
  private void reportBreaks(Diff diff, String place) {
    for (Diff part : diff.getChildren()) {
      String what = lowerCase(part.getType()) + " " + part.getName();
      if (part.getDelta() == Delta.MAJOR) {
        reportBreaks(part, part.getName().startsWith(place) ? part.getName() : place + " " + what);
      } else if (part.getDelta() == Delta.REMOVED && part.getOlder().ifRemoved() == Delta.MAJOR) {
        problems.add(place + ": " + what + " is lost. Put it back");
      } else if (part.getDelta() == Delta.ADDED && part.getNewer().ifAdded() == Delta.MAJOR) {
        problems.add(place + ": " + what + " is new, and breaks code that uses or implements this");
      }
    }
  }

  private void compareType(ClassNode was, ClassNode is) {
    String name = was.name.replace('/', '.');
    // bnd judges a new abstract method by the new build's annotation.
    if (isProviderType(is) && !isProviderType(was)) {
      problems.add(name + " has become a @ProviderType, but drivers may implement it");
    }
    Map<String, String> declared = declarations(is);
    declarations(was)
        .forEach(
            (member, before) -> {
              String after = declared.get(member);
              if (after != null && !after.equals(before)) {
                problems.add(
                    "%s: %s has changed from %s to %s. Put it back"
                        .formatted(name, member, before, after));
              }
            });
  }

  private static boolean isProviderType(ClassNode type) {
    return type.invisibleAnnotations != null
        && type.invisibleAnnotations.stream().anyMatch(each -> each.desc.equals(PROVIDER_TYPE));
  }

  /** The generic signatures, exceptions and constant values, which a compiler relies on. */
  private static Map<String, String> declarations(ClassNode type) {
    Map<String, String> all = new TreeMap<>();
    all.put("the list of type parameters", typeParameters(Objects.toString(type.signature, "")));
    all.put("sealing", type.permittedSubclasses == null ? "open" : "sealed");
    type.fields.forEach(
        field ->
            all.put(
                "field " + field.name,
                Objects.toString(field.signature, field.desc)
                    + (field.value == null ? "" : " = " + field.value)));
    type.methods.forEach(
        method ->
            all.put(
                "method " + method.name + method.desc,
                Objects.toString(method.signature, method.desc)
                    + " throws "
                    + new TreeSet<>(method.exceptions)));
    return all;
  }

  /** The leading {@code <...>} of a class's signature. The supertypes that follow may grow. */
  private static String typeParameters(String signature) {
    int depth = 0;
    for (int i = 0; signature.startsWith("<") && i < signature.length(); i++) {
      if (signature.charAt(i) == '<') {
        depth++;
      } else if (signature.charAt(i) == '>' && --depth == 0) {
        return signature.substring(0, i + 1);
      }
    }
    return "none";
  }

  private static String lowerCase(Enum<?> value) {
    return value.name().toLowerCase(Locale.ROOT);
  }
}
