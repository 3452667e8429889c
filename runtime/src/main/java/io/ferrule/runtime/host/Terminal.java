package io.ferrule.runtime.host;

import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;

/** Where the launcher's commands print. */
public final class Terminal {

  private Terminal() {}

  public static PrintWriter out() {
    return new PrintWriter(System.out, true, StandardCharsets.UTF_8);
  }

  public static void printError(String message) {
    err().println("ferrule: " + message);
  }

  public static PrintWriter err() {
    return new PrintWriter(System.err, true, StandardCharsets.UTF_8);
  }
}
