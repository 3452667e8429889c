package io.ferrule.shell;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.spi.ToolProvider;

/**
 * The base of the shell's commands. The exit status is 0 on success, 1 on failure, and 2 for wrong
 * usage.
 */
abstract class ShellCommand implements ToolProvider {
  static final String PROPERTY = "ferrule.command";

  private final String name;
  private final String synopsis;

  ShellCommand(String name, String synopsis) {
    this.name = name;
    this.synopsis = synopsis;
  }

  /** Runs the command, which may modify the list of arguments. */
  abstract void execute(List<String> args, PrintWriter out) throws CommandException;

  @Override
  public final String name() {
    return name;
  }

  @Override
  public final int run(PrintWriter out, PrintWriter err, String... args) {
    try {
      if (List.of(args).contains("--help")) {
        out.println(usage());
      } else {
        execute(new ArrayList<>(List.of(args)), out);
      }
      return 0;
    } catch (CommandException e) {
      out.flush();
      e.lines.forEach(line -> err.println(TerminalOutput.printable(line)));
      return e.status;
    } finally {
      out.flush();
      err.flush();
    }
  }

  final void require(boolean understood) throws CommandException {
    if (!understood) {
      throw new CommandException(2, List.of(usage()));
    }
  }

  private String usage() {
    return "usage: " + name + " " + synopsis;
  }

  /** A command's failure, with its exit status and its message for the user. */
  static final class CommandException extends Exception {
    private static final long serialVersionUID = 1L;

    private final int status;
    private final transient List<String> lines;

    CommandException(String message) {
      this(1, List.of(message));
    }

    CommandException(int status, List<String> lines) {
      super(null, null, false, false);
      this.status = status;
      this.lines = lines;
    }
  }
}
