package io.ferrule.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ferrule.internal.file.SafeFile;
import io.ferrule.internal.user.UserRole;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/**
 * The console's users. {@code admin} always exists, with its password in the {@link PasswordFile},
 * so that nobody can be locked out. Each other user is a line {@code NAME:ROLE:HASH} of {@code
 * etc/console.users}. The files are read for each request, so an edit takes effect at once.
 */
final class UserStore {
  static final String ADMIN = "admin";
  static final String FILE = "console.users";
  static final int MOST_USERS = 100;

  private static final int MOST_BYTES = 64 << 10;
  private static final int LONGEST_PASSWORD = 128;
  private static final Pattern NAME = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,31}");

  /** A line of the file. */
  record StoredUser(String name, UserRole role, PasswordHash hash) {}

  private final PasswordFile adminPassword;
  private final Path path;
  private final Consumer<String> warnings;
  private List<String> parsedLines = List.of();
  private Map<String, StoredUser> parsedUsers = Map.of();

  UserStore(PasswordFile adminPassword, Consumer<String> warnings) {
    this.adminPassword = adminPassword;
    this.path = adminPassword.path().resolveSibling(FILE);
    this.warnings = warnings;
  }

  /** The password itself, or the text of its hash once it has been changed in the console. */
  String adminPassword() throws InvalidSettingException {
    return adminPassword.read();
  }

  /** By name, and without {@code admin}. A faulty line shuts out only its own user. */
  synchronized Map<String, StoredUser> users() throws InvalidSettingException {
    List<String> lines = lines();
    if (!lines.equals(parsedLines)) {
      Map<String, StoredUser> users = new TreeMap<>();
      for (int i = 0; i < lines.size(); i++) {
        String line = lines.get(i).strip();
        Optional<StoredUser> user = parse(line).filter(it -> !users.containsKey(it.name()));
        user.ifPresent(it -> users.put(it.name(), it));
        if (user.isEmpty() && !line.isEmpty() && !line.startsWith("#")) {
          warnings.accept(
              "%s:%d: ignored; expected NAME:ROLE:HASH, with a name that is not in use"
                  .formatted(path, i + 1));
        }
      }
      parsedLines = lines;
      parsedUsers = users;
    }
    return parsedUsers;
  }

  private static Optional<StoredUser> parse(String line) {
    String[] fields = line.split(":", 3);
    if (fields.length < 3 || !NAME.matcher(fields[0]).matches() || fields[0].equals(ADMIN)) {
      return Optional.empty();
    }
    return UserRole.parse(fields[1])
        .flatMap(
            role ->
                PasswordHash.parse(fields[2]).map(hash -> new StoredUser(fields[0], role, hash)));
  }

  /** Checks a new password and hashes it. This is slow, so it takes no lock. */
  static PasswordHash hashNew(String password) throws InvalidSettingException {
    if (password.length() < PasswordFile.LEAST_LENGTH
        || password.length() > LONGEST_PASSWORD
        || password.chars().anyMatch(Character::isISOControl)) {
      throw new InvalidSettingException(
          "password: expected %d to %d characters, on one line"
              .formatted(PasswordFile.LEAST_LENGTH, LONGEST_PASSWORD));
    }
    return PasswordHash.of(password);
  }

  synchronized void add(StoredUser user) throws InvalidSettingException {
    String name = user.name();
    if (!NAME.matcher(name).matches()) {
      throw new InvalidSettingException(
          "name: expected 1 to 32 letters, digits, dots, hyphens or underscores, starting with a"
              + " letter or digit");
    }
    // Names that differ only in case would be taken for one user in the log.
    if (name.equalsIgnoreCase(ADMIN)
        || users().keySet().stream().anyMatch(name::equalsIgnoreCase)) {
      throw new InvalidSettingException("name: there is already a user called " + name);
    }
    if (users().size() >= MOST_USERS) {
      throw new InvalidSettingException("there are " + MOST_USERS + " users, which is the limit");
    }
    rewrite(name, Optional.of(user));
  }

  synchronized void setRole(String name, UserRole role) throws InvalidSettingException {
    rewrite(name, Optional.of(new StoredUser(name, role, existing(name).hash())));
  }

  synchronized void setPassword(String name, PasswordHash hash) throws InvalidSettingException {
    if (name.equals(ADMIN)) {
      save(adminPassword.path(), List.of(hash.text()));
    } else {
      rewrite(name, Optional.of(new StoredUser(name, existing(name).role(), hash)));
    }
  }

  synchronized void delete(String name) throws InvalidSettingException {
    rewrite(existing(name).name(), Optional.empty());
  }

  private StoredUser existing(String name) throws InvalidSettingException {
    if (name.equals(ADMIN)) {
      throw new InvalidSettingException("admin cannot be deleted, and always has the role admin");
    }
    StoredUser user = users().get(name);
    if (user == null) {
      throw new InvalidSettingException("there is no user called \"" + name + "\"");
    }
    return user;
  }

  /** Comments and the other users' lines stay as they are. */
  private void rewrite(String name, Optional<StoredUser> user) throws InvalidSettingException {
    List<String> lines = new ArrayList<>(lines());
    lines.removeIf(line -> line.strip().startsWith(name + ":"));
    user.ifPresent(it -> lines.add(name + ":" + it.role().word() + ":" + it.hash().text()));
    save(path, lines);
  }

  private List<String> lines() throws InvalidSettingException {
    if (Files.notExists(path)) {
      return List.of();
    }
    byte[] bytes;
    try (InputStream in = Files.newInputStream(path)) {
      bytes = in.readNBytes(MOST_BYTES + 1);
    } catch (IOException e) {
      throw new InvalidSettingException("cannot read " + path);
    }
    if (bytes.length > MOST_BYTES) {
      throw new InvalidSettingException(path + " is larger than " + (MOST_BYTES >> 10) + " KiB");
    }
    return new String(bytes, UTF_8).replace("\uFEFF", "").lines().toList();
  }

  private static void save(Path file, List<String> lines) throws InvalidSettingException {
    try {
      SafeFile.replace(file, (String.join("\n", lines) + "\n").getBytes(UTF_8), true);
    } catch (IOException e) {
      throw new InvalidSettingException(
          "nothing was changed: cannot save " + file + " (" + e + ")");
    }
  }
}
