package io.ferrule.modbus.master;

import io.ferrule.testkit.Hex;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A device on bare PDUs. Register n holds 1000+n, and bit n is on if n is odd, until written. */
public final class ScriptedSlave {
  /** Each request's PDU in hex, without spaces. */
  public final List<String> asked = new ArrayList<>();

  final Map<Integer, Integer> registers = new HashMap<>();
  final Set<Integer> missing = new HashSet<>();

  /** Gives another reply to a request, both in hex: "" for none, or null for the usual one. */
  public Function<String, @Nullable String> instead = request -> null;

  public long delayMillis = 5;

  /** The requests since the last call. */
  List<String> asked() {
    List<String> all = List.copyOf(asked);
    asked.clear();
    return all;
  }

  List<String> writes() {
    return asked.stream().filter(request -> !request.matches("0[1-4].*")).toList();
  }

  String answer(byte[] pdu) {
    String request = Hex.of(pdu).replace(" ", "");
    asked.add(request);
    String other = instead.apply(request);
    if (other != null) {
      return other;
    }
    ByteBuffer in = ByteBuffer.wrap(pdu);
    int start = in.getChar(1);
    int second = in.getChar(3);
    switch (pdu[0]) {
      case 1, 2, 3, 4 -> {
        return read(pdu[0], start, second);
      }
      case 6 -> registers.put(start, second);
      case 16 ->
          IntStream.range(0, second)
              .forEach(i -> registers.put(start + i, (int) in.getChar(6 + 2 * i)));
      case 22 -> registers.put(start, (register(start) & second) | (in.getChar(5) & ~second));
      default -> {}
    }
    return pdu[0] == 22 ? request : request.substring(0, 10);
  }

  private String read(int function, int start, int count) {
    if (IntStream.range(start, start + count).anyMatch(missing::contains)) {
      return "8" + function + "02";
    }
    String data =
        function <= 2
            ? (start % 2 == 0 ? "AA" : "55").repeat((count + 7) / 8)
            : IntStream.range(start, start + count)
                .mapToObj(at -> "%04X".formatted(register(at)))
                .collect(Collectors.joining());
    return "%02X%02X%s".formatted(function, data.length() / 2, data);
  }

  private int register(int address) {
    return registers.getOrDefault(address, 1000 + address);
  }
}
