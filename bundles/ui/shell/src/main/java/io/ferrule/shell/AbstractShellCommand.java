package io.ferrule.shell;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.spi.ToolProvider;

/**
 * The base of the shell's commands. The exit status is 0 on success, 1 on failure, and 2 for wrong
 * usage.
 */
abstract class AbstractShellCommand implements ToolProvider {
  static final String PROPERTY = "ferrule.command";

  private final String name;
  private final String synopsis;

  AbstractShellCommand(String name, String synopsis) {
    this.name = name;
    this.synopsis = synopsis;
  }

  /** Runs the command, which may modify the list of arguments. */
  abstract void execute(List<String> args, PrintWriter out) throws ShellCommandException;

  /** For a command that prints remarks apart from its result. */
  void execute(List<String> args, PrintWriter out, PrintWriter err) throws ShellCommandException {
    execute(args, out);
  }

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
        execute(new ArrayList<>(List.of(args)), out, err);
      }
      return 0;
    } catch (ShellCommandException e) {
      out.flush();
      e.lines.forEach(line -> err.println(TerminalOutput.printable(line)));
      return e.status;
    } finally {
      out.flush();
      err.flush();
    }
  }

  final void require(boolean understood) throws ShellCommandException {
    if (!understood) {
      throw new ShellCommandException(2, List.of(usage()));
    }
  }

  private String usage() {
    return "usage: " + name + " " + synopsis;
  }

  /** A command's failure, with its exit status and its message for the user. */
  static final class ShellCommandException extends Exception {
    private static final long serialVersionUID = 1L;

    private final int status;
    private final transient List<String> lines;

    ShellCommandException(String message) {
      this(1, List.of(message));
    }

    ShellCommandException(int status, List<String> lines) {
      super(null, null, false, false);
      this.status = status;
      this.lines = lines;
    }
  }
}
