package io.ferrule.itests.bench;

/** One piece of work to measure. It checks every reply, and throws if one is wrong. */
@FunctionalInterface
interface Benchmark {
  /** A quick run is short, and so too noisy to quote. */
  void run(BenchmarkReport report, boolean quick) throws Exception;
}
