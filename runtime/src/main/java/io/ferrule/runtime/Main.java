package io.ferrule.runtime;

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
      Optional<RunCommand> usual = RunCommand.usual(args);
      return usual.isPresent() ? usual.get().call() : FerruleCommand.execute(args);
    } catch (Failure | IOException fault) {
      System.err.println("ferrule: " + Failure.explain(fault));
      return 1;
    } catch (BundleException | InterruptedException | RuntimeException unforeseen) {
      unforeseen.printStackTrace(System.err);
      return 1;
    }
  }
}
