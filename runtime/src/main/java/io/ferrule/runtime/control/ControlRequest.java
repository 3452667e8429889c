package io.ferrule.runtime.control;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/**
 * A command for a running gateway. Name and arguments are sent with NUL between them, which no
 * argument can contain.
 */
public record ControlRequest(String name, List<String> args) {

  byte[] encode() {
    List<String> words = new ArrayList<>(args);
    words.add(0, name);
    return String.join("\0", words).getBytes(StandardCharsets.UTF_8);
  }

  static ControlRequest decode(byte[] bytes) {
    List<String> words = List.of(new String(bytes, StandardCharsets.UTF_8).split("\0", -1));
    return new ControlRequest(words.get(0), words.subList(1, words.size()));
  }
}
