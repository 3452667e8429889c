package io.ferrule.runtime.profile;

import io.ferrule.runtime.host.CommandException;
import io.ferrule.runtime.option.DeclaredOption;
import io.ferrule.runtime.option.IniSection;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * One option of a profile, from its {@code options.ini}.
 *
 * @param placeholder what stands for the value in the templates, such as {@code @FIELD@}
 * @param files the templates that are written only if the option has a value
 * @param replaced the templates that are written only if it has none
 * @param command the bundle's command that makes files from the value
 */
record ProfileOption(
    DeclaredOption declared,
    String placeholder,
    List<Path> files,
    List<Path> replaced,
    Optional<String> command) {
  static final String FILE = "options.ini";
  static final Pattern PLACEHOLDER = Pattern.compile("@[A-Z][A-Z0-9_]*@");

  static List<ProfileOption> readAll(Path folder) throws CommandException, IOException {
    Path file = folder.resolve(FILE);
    List<IniSection> sections;
    try (InputStream in = Files.newInputStream(file)) {
      sections = new ArrayList<>(IniSection.parse(file.toString(), in));
    }
    sections.remove(0).allowOnly(Set.of());
    List<DeclaredOption> declared =
        DeclaredOption.parseAll(sections, Set.of("placeholder", "file", "replaces", "command"));
    List<ProfileOption> options = new ArrayList<>();
    for (int i = 0; i < sections.size(); i++) {
      ProfileOption option = read(folder, sections.get(i), declared.get(i));
      if (options.stream().anyMatch(other -> other.placeholder().equals(option.placeholder()))) {
        throw sections.get(i).error("placeholder", "another option has " + option.placeholder());
      }
      options.add(option);
    }
    return options;
  }

  private static ProfileOption read(Path folder, IniSection section, DeclaredOption declared)
      throws CommandException {
    if (declared.isParameter() || declared.name().equals("--force")) {
      throw section.error("expected an option such as [--field], other than --force");
    }
    String usual = "@" + declared.key().toUpperCase(Locale.ROOT).replace('-', '_') + "@";
    String placeholder = section.value("placeholder").orElse(usual);
    if (!PLACEHOLDER.matcher(placeholder).matches()) {
      throw section.error("placeholder", "expected capitals between two @, such as " + usual);
    }
    return new ProfileOption(
        declared,
        placeholder,
        templates(folder, section, "file"),
        templates(folder, section, "replaces"),
        section.value("command"));
  }

  private static List<Path> templates(Path folder, IniSection section, String key)
      throws CommandException {
    List<Path> files = new ArrayList<>();
    for (String name : section.values(key)) {
      if (!name.matches("[\\w@./-]+") || !Files.isRegularFile(folder.resolve(name))) {
        throw section.error(key, "the profile has no file " + name);
      }
      files.add(Path.of(name).normalize());
    }
    return files;
  }
}
