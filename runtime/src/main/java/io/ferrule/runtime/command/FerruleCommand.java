package io.ferrule.runtime.command;

import io.ferrule.runtime.bundlecommand.BundleCommand;
import io.ferrule.runtime.bundlecommand.CommandCatalog;
import io.ferrule.runtime.bundlecommand.ForwardedCommand;
import io.ferrule.runtime.configuration.CheckCommand;
import io.ferrule.runtime.configuration.ExportCommand;
import io.ferrule.runtime.configuration.HistoryCommand;
import io.ferrule.runtime.configuration.ImportCommand;
import io.ferrule.runtime.configuration.RestoreCommand;
import io.ferrule.runtime.host.CommandException;
import io.ferrule.runtime.host.Installation;
import io.ferrule.runtime.host.Terminal;
import io.ferrule.runtime.option.HomeOption;
import io.ferrule.runtime.profile.InitCommand;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.HelpCommand;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;

/** The top of the command line: the launcher's own commands, and those that bundles declare. */
@Command(
    name = "ferrule",
    description = "An industrial protocol gateway.",
    mixinStandardHelpOptions = true,
    versionProvider = FerruleCommand.VersionProvider.class,
    scope = ScopeType.INHERIT)
public final class FerruleCommand {

  private FerruleCommand() {}

  /** Parses the arguments, runs the command that they name, and returns its exit status. */
  public static int execute(List<String> args) throws CommandException, IOException {
    String name = args.isEmpty() ? "--help" : args.get(0);
    InitCommand init = new InitCommand();
    if (name.equals("init") || (name.equals("help") && args.contains("init"))) {
      init.addProfileOptions(Installation.current().profiles(), args);
    }
    List<CommandLine> commands = launcherCommands(init);
    // Reading the jars takes time, which the launcher's own commands need not spend.
    if (name.equals("help") || !names(commands).contains(name)) {
      commands.addAll(names(commands).indexOf("status") + 1, bundleCommands(args, names(commands)));
    }

    CommandLine line = new CommandLine(new FerruleCommand());
    commands.forEach(line::addSubcommand);
    if (!name.startsWith("-") && !names(commands).contains(name)) {
      CommandLine forwarded = new CommandLine(new ForwardedCommand(name));
      line.addSubcommand(name, forwarded.setUnmatchedOptionsArePositionalParams(true));
    }
    commands.stream()
        .filter(command -> command.getCommand() instanceof ShellBundleCommand)
        .forEach(command -> command.setUnmatchedOptionsArePositionalParams(true));
    line.setExpandAtFiles(false).setExecutionExceptionHandler(FerruleCommand::report);
    return line.execute(args.toArray(String[]::new));
  }

  /** In the order of {@code --help}. */
  private static List<CommandLine> launcherCommands(InitCommand init) {
    List<CommandLine> commands = new ArrayList<>();
    for (Object command :
        List.of(
            init.spec(),
            new CheckCommand(),
            new RunCommand(),
            new StatusCommand(),
            new ShellBundleCommand.PointsCommand(),
            new ShellBundleCommand.ReadCommand(),
            new ShellBundleCommand.WriteCommand(),
            new ShellBundleCommand.ReleaseCommand(),
            new ShellBundleCommand.TraceCommand(),
            new ShellBundleCommand.PortCommand(),
            new ShellCommand(),
            new ExportCommand(),
            new ImportCommand(),
            new HistoryCommand(),
            new RestoreCommand(),
            new UpdateCommand(),
            new HelpCommand())) {
      commands.add(new CommandLine(command));
    }
    return commands;
  }

  /** A bundle cannot replace one of the launcher's commands. */
  private static List<CommandLine> bundleCommands(List<String> args, List<String> taken) {
    return CommandCatalog.read(Installation.current(), HomeOption.find(args), Terminal::printError)
        .stream()
        .filter(entry -> !taken.contains(entry.declaration().name()))
        .map(entry -> new CommandLine(new BundleCommand(entry).spec()))
        .toList();
  }

  private static List<String> names(List<CommandLine> commands) {
    return commands.stream().map(CommandLine::getCommandName).toList();
  }

  private static int report(Exception fault, CommandLine line, ParseResult parsed)
      throws Exception {
    if (!(fault instanceof CommandException || fault instanceof IOException)) {
      throw fault;
    }
    line.getErr().println("ferrule: " + CommandException.explain(fault));
    return 1;
  }

  /** Answers {@code --version}. */
  static final class VersionProvider implements IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {Installation.release()};
    }
  }
}
