package io.ferrule.modbus.master.sunspec;

import static java.util.Objects.requireNonNull;

import io.ferrule.api.config.Discovered;
import io.ferrule.api.config.Discovery;
import io.ferrule.api.point.Value;
import io.ferrule.mapping.DataType;
import io.ferrule.modbus.Area;
import io.ferrule.polling.SingleRead;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;

/**
 * Finds the marker "SunS", and walks the chain of models after it. Each model begins with its id
 * and its length, so every request reads those two registers. Thread-safe.
 */
final class SunSpecSearch implements Discovery.Search {
  static final int MOST_MODELS = 200;

  private static final List<Integer> BASES = List.of(40_000, 0, 50_000);
  private static final long MARKER = 0x53756E53L;
  private static final int END_ID = 0xFFFF;
  private static final int HEADER = 2;
  private static final int TRIES = 3;

  /** The device's holding registers. */
  interface Registers {
    /** Reads one value of an unsigned integer type. */
    CompletionStage<SingleRead> read(int address, DataType type);

    /** A wire address as the device's table must have it. */
    String describe(int address);
  }

  private final Registers registers;
  private final SunSpecTable table;
  private final CompletableFuture<Discovered> result = new CompletableFuture<>();
  private final List<String> misses = new ArrayList<>();
  private int models;

  SunSpecSearch(Registers registers) {
    this.registers = registers;
    this.table = new SunSpecTable(registers::describe);
  }

  synchronized void start() {
    findMarker();
  }

  boolean ended() {
    return result.isDone();
  }

  @Override
  public synchronized String progress() {
    return models == 0 ? "looking for the SunSpec marker" : "SunSpec models found: " + models;
  }

  @Override
  public CompletionStage<Discovered> result() {
    return result.minimalCompletionStage();
  }

  @Override
  public void cancel() {
    end("it was stopped");
  }

  synchronized void end(String failure) {
    result.complete(table.result(failure));
  }

  private void findMarker() {
    if (misses.size() == BASES.size()) {
      end("no SunSpec marker was found; " + String.join("; ", misses));
      return;
    }
    int base = BASES.get(misses.size());
    read(
        base,
        DataType.UINT32,
        TRIES,
        read -> {
          if (read.failure().isEmpty() && number(read) == MARKER) {
            readHeader(base + HEADER);
          } else {
            String why = read.failure().isEmpty() ? "another value is there" : read.failure();
            boolean repeated = misses.stream().anyMatch(miss -> miss.endsWith(why));
            misses.add("at " + registers.describe(base) + ": " + (repeated ? "the same" : why));
            findMarker();
          }
        });
  }

  private void readHeader(int address) {
    if (address + HEADER > Area.SIZE) {
      end("the chain of models runs past the last address");
      return;
    }
    read(
        address,
        DataType.UINT32,
        TRIES,
        read -> {
          if (read.failure().isEmpty()) {
            model(address, (int) (number(read) >>> Short.SIZE), (int) (number(read) & 0xFFFF));
          } else if (read.refused()) {
            // Some devices have no register for the length of the end model.
            read(
                address,
                DataType.UINT16,
                1,
                id -> end(isEnd(id) ? "" : broken(address, read.failure())));
          } else {
            end(broken(address, read.failure()));
          }
        });
  }

  private void model(int address, int id, int length) {
    if (id == END_ID) {
      end(models == 0 ? "the device has the SunSpec marker, but no model" : "");
    } else if (id == 0) {
      end(broken(address, "there is neither a model nor the end marker"));
    } else if (address + HEADER + length > Area.SIZE) {
      end(broken(address, "the length " + length + " runs past the last address"));
    } else if (models == MOST_MODELS) {
      end("the chain has no end after " + MOST_MODELS + " models");
    } else {
      models++;
      table.add(id, address + HEADER, length);
      readHeader(address + HEADER + length);
    }
  }

  private String broken(int address, String why) {
    return "the chain of models breaks off at " + registers.describe(address) + ": " + why;
  }

  private void read(int address, DataType type, int tries, Consumer<SingleRead> then) {
    registers
        .read(address, type)
        .thenAccept(
            read -> {
              synchronized (this) {
                if (ended()) {
                  return;
                }
                if (read.failure().isEmpty() || read.refused() || tries == 1) {
                  then.accept(read);
                } else {
                  read(address, type, tries - 1, then);
                }
              }
            });
  }

  private static boolean isEnd(SingleRead id) {
    return id.failure().isEmpty() && number(id) == END_ID;
  }

  private static long number(SingleRead read) {
    return ((Value.Int) requireNonNull(read.samples().get(0).value())).value();
  }
}
