package io.ferrule.itests;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Debian's mbpoll, a Modbus master built on libmodbus. Addresses are those on the wire. */
public final class Mbpoll {
  private static final Pattern VALUE = Pattern.compile("(?m)^\\[\\d+]:\\s+(\\S+)");

  private final List<String> mode;
  private final String target;
  private final int unit;
  private final Duration timeout;

  private Mbpoll(List<String> mode, String target, int unit, Duration timeout) {
    this.mode = mode;
    this.target = target;
    this.unit = unit;
    this.timeout = timeout;
  }

  /** Unit 1 on a loopback port. */
  public static Mbpoll tcp(int port) {
    return new Mbpoll(
        List.of("-m", "tcp", "-p", String.valueOf(port)), "127.0.0.1", 1, Duration.ofSeconds(10));
  }

  /** Unit 1 on a serial device, at 9600 8N1. */
  public static Mbpoll rtu(String device) {
    return new Mbpoll(
        List.of("-m", "rtu", "-b", "9600", "-P", "none"), device, 1, Duration.ofSeconds(10));
  }

  public Mbpoll unit(int other) {
    return new Mbpoll(mode, target, other, timeout);
  }

  /** From 10 ms to 10 s. */
  public Mbpoll timeout(Duration other) {
    return new Mbpoll(mode, target, unit, other);
  }

  /** Unsigned words. Like the other reads and writes, it fails the test if the request fails. */
  public List<Integer> holding(int address, int count) {
    return read("4", address, count).stream().map(Integer::valueOf).toList();
  }

  public List<Integer> input(int address, int count) {
    return read("3", address, count).stream().map(Integer::valueOf).toList();
  }

  public List<Boolean> coils(int address, int count) {
    return read("0", address, count).stream().map("1"::equals).toList();
  }

  public List<Boolean> discretes(int address, int count) {
    return read("1", address, count).stream().map("1"::equals).toList();
  }

  /** Floats in holding registers, high word first, to the six digits that mbpoll prints. */
  public List<Float> floats(int address, int count) {
    return read("4:float", address, count).stream().map(Float::valueOf).toList();
  }

  /** Function 6 for one word, 16 for more. */
  public void writeHolding(int address, int... words) {
    String[] values = new String[words.length];
    for (int i = 0; i < words.length; i++) {
      values[i] = String.valueOf(words[i]);
    }
    tryWrite("4", address, values).succeeded();
  }

  public void writeFloat(int address, float value) {
    tryWrite("4:float", address, String.valueOf(value)).succeeded();
  }

  public void writeCoil(int address, boolean on) {
    tryWrite("0", address, on ? "1" : "0").succeeded();
  }

  /** The values as printed, for a type as mbpoll's {@code -t} names it. */
  public List<String> read(String type, int address, int count) {
    ProgramResult result = tryRead(type, address, count).succeeded();
    List<String> values = VALUE.matcher(result.output()).results().map(m -> m.group(1)).toList();
    if (values.size() != count) {
      throw new AssertionError("Expected " + count + " values in:\n" + result.output());
    }
    return values;
  }

  /** A read that may fail. The output then has libmodbus's message, such as "timed out". */
  public ProgramResult tryRead(String type, int address, int count) {
    return run(type, address, List.of("-c", String.valueOf(count), target));
  }

  public ProgramResult tryWrite(String type, int address, String... values) {
    List<String> rest = new ArrayList<>(List.of(target, "--"));
    rest.addAll(List.of(values));
    return run(type, address, rest);
  }

  private ProgramResult run(String type, int address, List<String> rest) {
    List<String> line = new ArrayList<>(List.of("mbpoll", "-1", "-q", "-0", "-B", "-t", type));
    line.addAll(mode);
    line.addAll(List.of("-a", String.valueOf(unit), "-r", String.valueOf(address)));
    line.addAll(List.of("-o", String.valueOf(timeout.toMillis() / 1000.0)));
    line.addAll(rest);
    return Program.run(new ProcessBuilder(line));
  }
}
