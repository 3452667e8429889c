package io.ferrule.points.database;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.event.Declaration;
import io.ferrule.api.event.Sample;
import io.ferrule.api.point.PointInfo;
import io.ferrule.api.point.Value;
import io.ferrule.api.point.ValueType;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** 150,000 points, each with its own name, address, value and raw bytes, in a heap of its own. */
class DatabaseCapacityTest {
  private static final int DEVICES = 150;
  private static final int POINTS = 1000;

  @Test
  @Timeout(300)
  void aHundredAndFiftyThousandPointsFitASmallHeap() throws Exception {
    Process java =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx64m",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                DatabaseCapacityTest.class.getName())
            .redirectErrorStream(true)
            .start();
    try {
      assertThat(new String(java.getInputStream().readAllBytes(), UTF_8))
          .contains("150000 good points");
    } finally {
      java.destroyForcibly();
    }
  }

  public static void main(String[] arguments) {
    DatabaseFixture fixture = new DatabaseFixture();
    for (int device = 0; device < DEVICES; device++) {
      fixture.declare(
          "meter" + device,
          IntStream.range(0, POINTS)
              .mapToObj(DatabaseCapacityTest::point)
              .toArray(Declaration.Point[]::new));
      fixture.bus.clear();
    }
    for (int step = 0; step < 2 * DEVICES; step++) {
      double value = step;
      fixture.reply(
          "meter" + step % DEVICES,
          IntStream.range(0, POINTS)
              .mapToObj(n -> Sample.good("point" + n, Value.of(value), "42F6 " + n))
              .toArray(Sample[]::new));
      fixture.bus.clear();
    }
    while (fixture.database.publishChanges()) {
      fixture.bus.clear();
    }
    System.gc();
    long used = Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
    long good =
        IntStream.range(0, DEVICES * POINTS)
            .filter(n -> fixture.read("meter" + n / POINTS + "/point" + n % POINTS).good())
            .count();
    System.out.println(good + " good points in " + (used >> 20) + " MiB");
  }

  private static Declaration.Point point(int number) {
    return DatabaseFixture.polled(
        PointInfo.readOnly("point" + number, ValueType.REAL, "holding:" + number, "kW", ""));
  }
}
