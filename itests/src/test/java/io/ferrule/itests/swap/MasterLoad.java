package io.ferrule.itests.swap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.ferrule.itests.Program;
import java.time.Duration;
import java.util.List;

/** Masters that send requests until this is closed. */
record MasterLoad(List<LoadMaster> masters) implements AutoCloseable {

  MasterLoad {
    masters.forEach(LoadMaster::start);
  }

  /** Waits until every request has had another good answer. */
  void awaitService() {
    long now = System.nanoTime();
    await()
        .pollInterval(Duration.ofMillis(10))
        .atMost(Program.PATIENCE)
        .untilAsserted(
            () ->
                assertThat(masters.stream().filter(master -> !master.servedSince(now)))
                    .as("masters that are not served")
                    .isEmpty());
  }

  /** Stops the masters, and adds up their statistics. */
  LoadStatistics stopAndCount() throws InterruptedException {
    close();
    return masters.stream().map(LoadMaster::statistics).reduce(LoadStatistics::plus).orElseThrow();
  }

  @Override
  public void close() throws InterruptedException {
    masters.forEach(LoadMaster::askToStop);
    for (LoadMaster master : masters) {
      master.join();
    }
  }
}
