package io.ferrule.runtime;

import io.ferrule.runtime.command.FerruleCommand;
import io.ferrule.runtime.command.RunCommand;
import io.ferrule.runtime.host.CommandException;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.osgi.framework.BundleException;

/** The entry point of {@code bin/ferrule}. */
public final class Main {

  private Main() {}

  /** It always ends the process, because the framework's threads would keep it alive. */
  public static void main(String[] args) {
    System.exit(run(List.of(args)));
  }

  private static int run(List<String> args) {
    try {
      // Setting up picocli would delay a gateway's first answer.
      Optional<RunCommand> usual = RunCommand.parseUsualForm(args);
      return usual.isPresent() ? usual.get().call() : FerruleCommand.execute(args);
    } catch (CommandException | IOException fault) {
      System.err.println("ferrule: " + CommandException.explain(fault));
      return 1;
    } catch (BundleException | InterruptedException | RuntimeException unforeseen) {
      unforeseen.printStackTrace(System.err);
      return 1;
    }
  }
}
