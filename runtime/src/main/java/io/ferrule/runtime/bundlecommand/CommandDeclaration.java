package io.ferrule.runtime.bundlecommand;

import io.ferrule.runtime.host.CommandException;
import io.ferrule.runtime.option.DeclaredOption;
import io.ferrule.runtime.option.DeclaredOption.OptionType;
import io.ferrule.runtime.option.DeclaredOption.ValueCount;
import io.ferrule.runtime.option.IniSection;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * What a bundle says about one of its commands, in {@code META-INF/ferrule/commands/NAME.ini}.
 *
 * @param standalone whether it runs without a gateway, unless its port argument decides
 * @param terminalKey the key that is passed as true when the user is at a terminal
 * @param homeKey the key that is passed with the folder of {@code --home}, if there is one
 */
public record CommandDeclaration(
    String name,
    List<String> description,
    List<String> footer,
    boolean standalone,
    Optional<String> terminalKey,
    Optional<String> homeKey,
    List<DeclaredOption> options) {

  static CommandDeclaration parse(String name, String source, InputStream in)
      throws CommandException, IOException {
    List<IniSection> sections = IniSection.parse(source, in);
    IniSection top = sections.get(0);
    top.allowOnly(Set.of("description", "footer", "runs", "terminal", "home"));
    if (top.values("description").isEmpty()) {
      throw top.error("description", "say in one line what the command does");
    }
    List<DeclaredOption> options =
        DeclaredOption.parseAll(sections.subList(1, sections.size()), Set.of());
    List<DeclaredOption> ports = options.stream().filter(o -> o.type() == OptionType.PORT).toList();
    if (ports.size() > 1 || ports.stream().anyMatch(port -> port.count() != ValueCount.ONE)) {
      throw top.error("a command can take only one value of type port");
    }
    return new CommandDeclaration(
        name,
        top.values("description"),
        top.values("footer"),
        top.choice("runs", List.of("gateway", "standalone")).equals("standalone"),
        top.value("terminal"),
        top.value("home"),
        options);
  }
}
