package io.ferrule.runtime.profile;

import io.ferrule.internal.file.SafeFile;
import io.ferrule.runtime.bundlecommand.FileMakingCommand;
import io.ferrule.runtime.host.CommandException;
import io.ferrule.runtime.host.GatewayHome;
import io.ferrule.runtime.host.HostFiles;
import io.ferrule.runtime.host.Installation;
import io.ferrule.runtime.host.Terminal;
import io.ferrule.runtime.option.DeclaredOption;
import io.ferrule.runtime.option.HomeOption;
import io.ferrule.runtime.option.PicocliOptions;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.osgi.framework.BundleException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Writes a profile's files to a home. */
@Command(
    name = "init",
    description = {
      "Writes a ready configuration from a profile.",
      "Without a profile, lists those there are."
    },
    footer = {
      "",
      "DEV is a serial device (/dev/ttyUSB0, COM3), tcp://HOST:PORT for a serial",
      "device server, or listen://ADDRESS:PORT to accept connections."
    })
public final class InitCommand implements Callable<Integer> {
  @Mixin private final HomeOption homeOption = new HomeOption();

  @Parameters(paramLabel = "PROFILE", arity = "0..1", description = "What the gateway is to do.")
  private String name = "";

  @Option(names = "--force", description = "Overwrites files that are there already.")
  private boolean force;

  private final CommandSpec spec = CommandSpec.forAnnotatedObject(this);
  private final PicocliOptions profileOptions = new PicocliOptions(spec);

  public CommandSpec spec() {
    return spec;
  }

  /**
   * Adds the options of all profiles. Where two declare the same option, the profile that the
   * arguments name comes first. A faulty profile is an error only if they name it.
   */
  public void addProfileOptions(Path folder, List<String> args)
      throws CommandException, IOException {
    List<DeclaredOption> all = new ArrayList<>();
    List<Profile> profiles = Profile.list(folder);
    for (Profile profile : profiles) {
      try {
        all.addAll(profile.options());
      } catch (CommandException | IOException reportedIfNamed) {
        // The other profiles still work.
      }
    }
    String named = profileName(args, all, profiles.stream().map(Profile::name).toList());
    if (!named.isEmpty()) {
      all.addAll(0, Profile.named(named, folder).options());
    }
    // Each profile checks for its own required options.
    all.forEach(option -> profileOptions.add(option, false));
  }

  /** The first argument that is a profile's name and not an option's value, or else "". */
  private static String profileName(
      List<String> args, List<DeclaredOption> options, List<String> profiles) {
    List<String> takeValue = new ArrayList<>(List.of("--home"));
    options.stream()
        .filter(option -> option.type() != DeclaredOption.OptionType.FLAG)
        .forEach(option -> takeValue.add(option.name()));
    for (int i = 1; i < args.size(); i++) {
      if (profiles.contains(args.get(i)) && !takeValue.contains(args.get(i - 1))) {
        return args.get(i);
      }
    }
    return "";
  }

  @Override
  public Integer call()
      throws CommandException, IOException, BundleException, InterruptedException {
    Installation installation = Installation.current();
    Profile profile = Profile.named(name, installation.profiles());
    GatewayHome home = homeOption.get();
    Map<Path, String> files = profile.render(profileOptions.given());
    for (ProfileOption option : ProfileOption.readAll(profile.folder())) {
      for (String value :
          profileOptions.given().getOrDefault(option.declared().name(), List.of())) {
        if (option.command().isPresent()) {
          String argument = option.declared().key() + "=" + value;
          Optional<Path> made = FileMakingCommand.run(option.command().get(), argument, home);
          if (made.isEmpty()) {
            return 1;
          }
          replaceWithMade(files, made.get());
        }
      }
    }
    if (!force) {
      refuseToOverwrite(home, files);
    }
    PrintWriter out = Terminal.out();
    for (Map.Entry<Path, String> entry : files.entrySet()) {
      Path file = home.etc().resolve(entry.getKey());
      SafeFile.replace(file, entry.getValue().getBytes(StandardCharsets.UTF_8), false);
      giveToOwner(home, file);
      out.println("Wrote " + file);
    }
    for (Path other : HostFiles.list(home.etc())) {
      if (other.toString().endsWith(".cfg") && !files.containsKey(other.getFileName())) {
        out.println("Left " + other + " as it was; delete it if it is no longer wanted");
      }
    }
    out.println("Next, start the gateway, unless it runs as a service:");
    out.println("  " + quoted(installation.script()) + " run --home " + quoted(home.root()));
    return 0;
  }

  /** Only files that the profile would write anyway are taken. */
  private static void replaceWithMade(Map<Path, String> files, Path folder) throws IOException {
    for (Map.Entry<Path, String> file : files.entrySet()) {
      Path made = folder.resolve(file.getKey());
      if (Files.isRegularFile(made)) {
        file.setValue(Files.readString(made));
      }
    }
  }

  private static void refuseToOverwrite(GatewayHome home, Map<Path, String> files)
      throws CommandException, IOException {
    StringBuilder taken = new StringBuilder();
    for (Map.Entry<Path, String> entry : files.entrySet()) {
      Path file = home.etc().resolve(entry.getKey());
      byte[] wanted = entry.getValue().getBytes(StandardCharsets.UTF_8);
      if (Files.exists(file, LinkOption.NOFOLLOW_LINKS) && !holds(file, wanted)) {
        taken.append("\n  ").append(file);
      }
    }
    if (!taken.isEmpty()) {
      throw new CommandException(
          "nothing was written; add --force to overwrite these files:" + taken);
    }
  }

  private static boolean holds(Path file, byte[] content) throws IOException {
    return Files.isRegularFile(file)
        && Files.size(file) == content.length
        && Arrays.equals(Files.readAllBytes(file), content);
  }

  /** After {@code sudo ferrule init}, the service's user must still be able to save changes. */
  private static void giveToOwner(GatewayHome home, Path file) throws IOException {
    if (!HostFiles.ROOT) {
      return;
    }
    for (Path path = file; path != null && !path.equals(home.root()); path = path.getParent()) {
      Files.getFileAttributeView(path, PosixFileAttributeView.class, LinkOption.NOFOLLOW_LINKS)
          .setOwner(Files.getOwner(home.root()));
    }
  }

  private static String quoted(Path path) {
    String text = path.toString();
    if (!HostFiles.POSIX) {
      return '"' + text + '"';
    }
    return text.matches("[\\w./-]+") ? text : "'" + text.replace("'", "'\\''") + "'";
  }
}
