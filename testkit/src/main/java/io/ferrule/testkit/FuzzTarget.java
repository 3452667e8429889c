package io.ferrule.testkit;

import java.util.List;

/**
 * Code for a fuzzer to try. {@code itests/fuzz} runs each class among a bundle's tests whose name
 * ends in {@code Fuzz}.
 */
public interface FuzzTarget {

  /** Valid inputs to start from. */
  List<byte[]> seeds() throws Exception;

  /** Runs one input. Any exception counts as a bug. */
  void take(byte[] input) throws Exception;
}
