package io.ferrule.demo;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/** Prints the gateway's log, except for start and stop, which would scroll the banner away. */
final class GatewayLog {
  private final List<String> held = new ArrayList<>();
  private boolean showing;

  GatewayLog(Process gateway) {
    Thread reader =
        new Thread(() -> gateway.inputReader(StandardCharsets.UTF_8).lines().forEach(this::take));
    reader.setDaemon(true);
    reader.start();
  }

  private synchronized void take(String line) {
    showing &= !line.endsWith("Ferrule is stopping");
    if (showing) {
      System.out.println(line);
    } else {
      held.add(line);
    }
  }

  synchronized boolean saysRunning() {
    return held.stream().anyMatch(line -> line.contains(" is running in "));
  }

  /** Prints the errors so far, or with {@code all} every line so far, and then each new line. */
  synchronized void show(boolean all) {
    held.stream().filter(line -> all || line.contains(" ERROR ")).forEach(System.out::println);
    showing = true;
  }
}
