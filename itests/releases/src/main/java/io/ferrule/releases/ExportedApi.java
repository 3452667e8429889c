package io.ferrule.releases;

import static org.objectweb.asm.Opcodes.ACC_PROTECTED;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;

import aQute.bnd.header.Parameters;
import aQute.bnd.osgi.EmbeddedResource;
import aQute.bnd.osgi.Jar;
import aQute.bnd.version.Version;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.jar.Attributes;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.stream.Collectors;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.tree.ClassNode;

/**
 * All that some bundles export, without code and without what other bundles cannot see.
 *
 * @param packages the version of each exported package
 * @param types by internal name, such as {@code io/ferrule/api/port/Lease}
 */
record ExportedApi(SortedMap<String, Version> packages, SortedMap<String, ClassNode> types) {

  static ExportedApi read(List<Path> bundles) throws IOException {
    SortedMap<String, Version> packages = new TreeMap<>();
    SortedMap<String, ClassNode> all = new TreeMap<>();
    for (Path bundle : bundles) {
      try (JarFile jar = new JarFile(bundle.toFile())) {
        Parameters exports =
            new Parameters(jar.getManifest().getMainAttributes().getValue("Export-Package"));
        exports.forEach(
            (name, attributes) ->
                packages.put(name, Version.parseVersion(attributes.getVersion())));
        for (JarEntry entry : Collections.list(jar.entries())) {
          if (entry.getName().endsWith(".class")
              && exports.containsKey(packageOf(entry.getName()))) {
            try (InputStream in = jar.getInputStream(entry)) {
              ClassNode type = signaturesOf(in);
              all.put(type.name, type);
            }
          }
        }
      }
    }
    return new ExportedApi(packages, reachable(all));
  }

  /** A public nested type counts only if the type around it does. */
  private static SortedMap<String, ClassNode> reachable(Map<String, ClassNode> all) {
    SortedMap<String, ClassNode> kept = new TreeMap<>();
    for (int before = -1; before < kept.size(); ) {
      before = kept.size();
      for (ClassNode type : all.values()) {
        if (isVisible(type.access)
            && type.innerClasses.stream()
                .allMatch(own -> own.outerName != null && kept.containsKey(own.outerName))) {
          addWithSupertypes(type.name, all, kept);
        }
      }
    }
    return kept;
  }

  private static String packageOf(String path) {
    return path.substring(0, Math.max(0, path.lastIndexOf('/'))).replace('/', '.');
  }

  private static ClassNode signaturesOf(InputStream classFile) throws IOException {
    ClassNode type = new ClassNode();
    new ClassReader(classFile).accept(type, ClassReader.SKIP_CODE | ClassReader.SKIP_DEBUG);
    type.fields.removeIf(field -> !isVisible(field.access));
    type.methods.removeIf(method -> !isVisible(method.access));
    // A nested type's own entry says whether it is static, protected or private.
    type.innerClasses.removeIf(inner -> !inner.name.equals(type.name));
    if (type.innerClasses.stream().anyMatch(inner -> !isVisible(inner.access))) {
      type.access &= ~ACC_PUBLIC;
    }
    type.nestMembers = null;
    return type;
  }

  /** A public type also offers the public members of a supertype that is not public. */
  private static void addWithSupertypes(
      String name, Map<String, ClassNode> all, Map<String, ClassNode> kept) {
    ClassNode type = all.get(name);
    if (type != null && kept.put(name, type) == null) {
      addWithSupertypes(type.superName, all, kept);
      type.interfaces.forEach(other -> addWithSupertypes(other, all, kept));
    }
  }

  private static boolean isVisible(int access) {
    return (access & (ACC_PUBLIC | ACC_PROTECTED)) != 0;
  }

  /** As one bundle, so that bnd finds supertypes in whichever bundle they came from. */
  Jar toJar() {
    Manifest manifest = new Manifest();
    Attributes headers = manifest.getMainAttributes();
    headers.putValue("Manifest-Version", "1.0");
    headers.putValue("Bundle-ManifestVersion", "2");
    headers.putValue("Bundle-SymbolicName", "io.ferrule.exported");
    headers.putValue("Bundle-Version", "1.0.0");
    headers.putValue(
        "Export-Package",
        packages.entrySet().stream()
            .map(each -> each.getKey() + ";version=" + each.getValue())
            .collect(Collectors.joining(",")));
    Jar jar = new Jar("api");
    jar.setManifest(manifest);
    types.forEach(
        (name, type) -> {
          ClassWriter writer = new ClassWriter(0);
          type.accept(writer);
          jar.putResource(name + ".class", new EmbeddedResource(writer.toByteArray(), 0));
        });
    return jar;
  }

  void write(Path file) throws Exception {
    try (Jar jar = toJar()) {
      jar.setReproducible("true");
      jar.write(file.toFile());
    }
  }
}
