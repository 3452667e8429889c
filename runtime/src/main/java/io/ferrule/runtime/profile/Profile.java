package io.ferrule.runtime.profile;

import io.ferrule.runtime.host.CommandException;
import io.ferrule.runtime.host.HostFiles;
import io.ferrule.runtime.option.DeclaredOption;
import io.ferrule.runtime.option.DeclaredOption.OptionType;
import io.ferrule.runtime.option.OptionValues;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** A folder of templates, laid out like {@code etc/}, and the options that fill them in. */
record Profile(Path folder) {
  private static final String ABOUT = "about.txt";

  /** A running gateway would refuse a .cfg file whose table is not there yet. */
  private static final Comparator<Path> TABLES_FIRST =
      Comparator.comparingInt(Path::getNameCount).reversed().thenComparing(Path::toString);

  /** All profiles, in order of name. */
  static List<Profile> list(Path profiles) throws IOException {
    return HostFiles.list(profiles).stream().filter(Files::isDirectory).map(Profile::new).toList();
  }

  static Profile named(String name, Path profiles) throws CommandException, IOException {
    StringBuilder known = new StringBuilder();
    for (Profile profile : list(profiles)) {
      if (profile.name().equals(name)) {
        return profile;
      }
      Path about = profile.folder().resolve(ABOUT);
      if (Files.isRegularFile(about)) {
        known.append("\n  %-11s %s".formatted(profile.name(), Files.readString(about).strip()));
      }
    }
    throw new CommandException(
        (name.isEmpty() ? "name a profile" : "there is no profile `" + name + "`")
            + "; choose from:"
            + known);
  }

  String name() {
    return folder.getFileName().toString();
  }

  List<DeclaredOption> options() throws CommandException, IOException {
    return ProfileOption.readAll(folder).stream().map(ProfileOption::declared).toList();
  }

  /**
   * The content of each file, by its path below {@code etc/}.
   *
   * @param given the values on the command line, by the option's name
   */
  Map<Path, String> render(Map<String, List<String>> given) throws CommandException, IOException {
    List<ProfileOption> options = ProfileOption.readAll(folder);
    Map<DeclaredOption, List<String>> values =
        check(options.stream().map(ProfileOption::declared).toList(), given);
    List<Path> templates = new ArrayList<>(templates());
    Map<String, List<String>> placeholders = new HashMap<>();
    for (ProfileOption option : options) {
      List<String> own = values.getOrDefault(option.declared(), List.of());
      placeholders.put(option.placeholder(), own);
      templates.removeAll(own.isEmpty() ? option.files() : option.replaced());
    }
    Map<Path, String> files = new TreeMap<>(TABLES_FIRST);
    for (Path template : templates) {
      files.putAll(ProfileTemplate.read(folder, template).fill(placeholders));
    }
    return files;
  }

  private Map<DeclaredOption, List<String>> check(
      List<DeclaredOption> options, Map<String, List<String>> given) throws CommandException {
    for (String name : given.keySet()) {
      if (options.stream().noneMatch(option -> option.name().equals(name))) {
        throw new CommandException("the profile " + name() + " takes no " + name);
      }
    }
    Map<DeclaredOption, List<String>> values = OptionValues.resolve(options, given);
    Map<String, String> devices = new HashMap<>();
    for (Map.Entry<DeclaredOption, List<String>> entry : values.entrySet()) {
      DeclaredOption option = entry.getKey();
      for (String value : entry.getValue()) {
        // A line break would add a key to the file.
        if (value.isBlank() || value.chars().anyMatch(Character::isISOControl)) {
          throw option.missing();
        }
        String other =
            option.type() == OptionType.DEVICE ? devices.put(value, option.name()) : null;
        if (other != null) {
          throw new CommandException(
              other + " and " + option.name() + " are both " + value + "; each side needs its own");
        }
      }
    }
    return values;
  }

  private List<Path> templates() throws IOException {
    try (Stream<Path> all = Files.walk(folder)) {
      return all.filter(Files::isRegularFile)
          .map(folder::relativize)
          .filter(path -> !List.of(ABOUT, ProfileOption.FILE).contains(path.toString()))
          .toList();
    }
  }
}
