package io.ferrule.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ferrule.api.config.Kind;
import java.util.List;

/** Fuzzes the table of one kind. Any input must give a plan or error messages, and never throw. */
public abstract class TableTarget implements FuzzTarget {
  private final Kind<?> kind;
  private final String seed;
  private final String[] keys;

  /** The seed is a valid table for these keys. */
  protected TableTarget(Kind<?> kind, String seed, String... keys) {
    this.kind = kind;
    this.seed = seed;
    this.keys = keys.clone();
  }

  @Override
  public List<byte[]> seeds() {
    new TestSettings("t", keys).withTable(seed).planWith(kind);
    return List.of(seed.getBytes(UTF_8));
  }

  @Override
  public void take(byte[] input) {
    kind.plan(new TestSettings("t", keys).withTable(input));
  }
}
