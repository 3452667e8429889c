package io.ferrule.shell;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.spi.ToolProvider;

/** A command that ends with 0, with 1 if it failed, or with 2 if it was not understood. */
abstract class ShellCommand implements ToolProvider {
  static final String PROPERTY = "ferrule.command";

  private final String name;
  private final String synopsis;

  ShellCommand(String name, String synopsis) {
    this.name = name;
    this.synopsis = synopsis;
  }

  /** The arguments are the command's to consume. */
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

  /** Why a command has failed, in words for its user. */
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
