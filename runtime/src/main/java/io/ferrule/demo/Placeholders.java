package io.ferrule.demo;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The values for each {@code @NAME@} in the demo's files. */
final class Placeholders {
  private static final Pattern PLACEHOLDER = Pattern.compile("@([A-Z]+(?::[a-z-]+)?)@");

  private final Map<String, String> values = new HashMap<>();

  /** Below the ephemeral range, so that no outgoing connection takes one of these ports. */
  private int nextPort = ThreadLocalRandom.current().nextInt(10_000, 11_900);

  void put(String name, Object value) {
    values.put(name, value.toString());
  }

  boolean has(String name) {
    return values.containsKey(name);
  }

  String fill(String text) {
    return PLACEHOLDER.matcher(text).replaceAll(m -> Matcher.quoteReplacement(valueOf(m.group(1))));
  }

  private String valueOf(String name) {
    if (name.startsWith("PORT:")) {
      return values.computeIfAbsent(name, any -> String.valueOf(freePort()));
    }
    return Objects.requireNonNull(values.get(name), name);
  }

  private int freePort() {
    for (int tries = 0; tries < 100; tries++) {
      if (isFree(++nextPort)) {
        return nextPort;
      }
    }
    throw new UncheckedIOException(new IOException("no port of 127.0.0.1 is free"));
  }

  static boolean isFree(int port) {
    try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
      return socket.isBound();
    } catch (IOException e) {
      return false;
    }
  }
}
