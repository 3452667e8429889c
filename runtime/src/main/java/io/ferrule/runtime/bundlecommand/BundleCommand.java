package io.ferrule.runtime.bundlecommand;

import io.ferrule.runtime.control.ControlClient;
import io.ferrule.runtime.control.ControlRequest;
import io.ferrule.runtime.host.CommandException;
import io.ferrule.runtime.option.DeclaredOption;
import io.ferrule.runtime.option.DeclaredOption.OptionType;
import io.ferrule.runtime.option.HomeOption;
import io.ferrule.runtime.option.OptionValues;
import io.ferrule.runtime.option.PicocliOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.osgi.framework.BundleException;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;

/** A command that a bundle declares. The bundle gets each value as one argument, KEY=VALUE. */
public final class BundleCommand implements Callable<Integer> {
  private static final Pattern DEVICE =
      Pattern.compile("(?i)(/|\\.+/|(?:tcp|udp)://|COM[0-9]+$)\\P{Cc}*");

  private final CommandCatalog.CatalogEntry entry;
  private final CommandDeclaration declaration;
  private final HomeOption homeOption = new HomeOption();
  private final CommandSpec spec = CommandSpec.wrapWithoutInspection(this);
  private final PicocliOptions options = new PicocliOptions(spec);

  public BundleCommand(CommandCatalog.CatalogEntry entry) {
    this.entry = entry;
    declaration = entry.declaration();
    spec.name(declaration.name());
    spec.usageMessage().sortOptions(false).description(literal(declaration.description().stream()));
    if (!declaration.footer().isEmpty()) {
      spec.usageMessage()
          .footer(literal(Stream.concat(Stream.of(""), declaration.footer().stream())));
    }
    declaration.options().forEach(option -> options.add(option, option.required()));
    spec.addMixin("home", CommandSpec.forAnnotatedObject(homeOption));
  }

  private static String[] literal(Stream<String> lines) {
    return lines.map(PicocliOptions::literal).toArray(String[]::new);
  }

  public CommandSpec spec() {
    return spec;
  }

  @Override
  public Integer call()
      throws CommandException, IOException, BundleException, InterruptedException {
    Map<DeclaredOption, List<String>> values = values();
    boolean standalone = declaration.standalone();
    Optional<String> device = Optional.empty();
    for (Map.Entry<DeclaredOption, List<String>> option : values.entrySet()) {
      if (option.getKey().type() == OptionType.PORT && !option.getValue().isEmpty()) {
        device = asDevice(option.getValue().get(0));
        standalone = device.isPresent();
        if (standalone) {
          option.setValue(List.of(declaration.name()));
        }
      }
    }
    ControlRequest request = new ControlRequest(declaration.name(), arguments(values));
    return standalone
        ? StandaloneGateway.call(entry, device, request)
        : ControlClient.call(homeOption.get(), request);
  }

  private Map<DeclaredOption, List<String>> values() {
    try {
      return OptionValues.resolve(declaration.options(), options.given());
    } catch (CommandException e) {
      throw new ParameterException(spec.commandLine(), CommandException.explain(e), e);
    }
  }

  /** Empty if the text is the name of a port. */
  private static Optional<String> asDevice(String port) {
    if (!DEVICE.matcher(port).matches()) {
      return Optional.empty();
    }
    return Optional.of(port.startsWith(".") ? Path.of(port).toAbsolutePath().toString() : port);
  }

  @SuppressWarnings("SystemConsoleNull") // at worst, progress is redrawn in a file
  private List<String> arguments(Map<DeclaredOption, List<String>> values) {
    List<String> arguments = new ArrayList<>();
    values.forEach((option, all) -> all.forEach(one -> arguments.add(option.key() + "=" + one)));
    declaration
        .homeKey()
        .ifPresent(
            key -> homeOption.given().ifPresent(home -> arguments.add(key + "=" + home.root())));
    if (System.console() != null) {
      declaration.terminalKey().ifPresent(key -> arguments.add(key + "=true"));
    }
    return arguments;
  }
}
