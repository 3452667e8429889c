package io.ferrule.simulator.cm4;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.testkit.FakeChannel;
import io.ferrule.testkit.FakePorts;
import io.ferrule.testkit.Metatypes;
import io.ferrule.testkit.TestSettings;
import java.util.Map;
import org.junit.jupiter.api.Test;

class Cm4SimulatorComponentTest {
  private static final String FLOATING = "40 01 05 45 75";

  private final FakePorts ports = new FakePorts();
  private final FakeChannel line = ports.serial("sim");
  private final Cm4SimulatorComponent simulator = new Cm4SimulatorComponent(ports);

  @Test
  void describesItsKeys() {
    Metatypes.assertDescribes(simulator, new TestSettings("gas", "port=sim"));
  }

  @Test
  void speaksVersionOne() {
    start("port=sim");
    assertThat(ask("FF 40 01 05 28 92")).isEqualTo("40 00 05 20 9B");
    assertThat(ask("40 01 05 28 93")).isEqualTo("40 00 05 21 9A");
    assertThat(ask("40 01 05 51 69")).isEqualTo("40 00 05 67 54");
    assertThat(ask("40 01 05 30 8A")).startsWith("40 00 14 30").hasSize(20 * 3 - 1);
    assertThat(ask("40 01 05 31 89")).startsWith("40 00 1F 31").hasSize(31 * 3 - 1);
    assertThat(ask("40 01 06 37 00 82")).startsWith("40 00 20 37").contains("4E 48 33 2D 49 49 81");
    assertThat(ask("40 01 06 37 03 7F"))
        .startsWith("40 00 20 37")
        .contains("00 ".repeat(22) + "01");
    assertThat(ask("40 01 00 06 28 91")).isEmpty();
  }

  @Test
  void answersInVersionTwoForEachOfItsAddressesOnly() {
    start("port=sim", "version=2", "addresses=1, 42");
    assertThat(ask("40 01 00 06 28 91")).isEqualTo("40 00 01 06 20 99");
    assertThat(ask("40 02 00 06 28 90")).isEmpty();
    assertThat(ask("40 2A 00 06 45 4B")).startsWith("40 00 2A 27 45");
  }

  @Test
  void leaksNowAndThen() {
    start("port=sim");
    assertThat(point1()).isEqualTo("00 00 00 00 00 B5 00");
    ports.advanceMillis(75_000);
    assertThat(point1()).isEqualTo("42 70 00 00 00 B5 B0");
    ports.advanceMillis(20_000);
    assertThat(point1()).isEqualTo("00 00 00 00 00 B5 00");
  }

  @Test
  void keepsItsValuesWhenFrozen() {
    start("port=sim", "frozen=true");
    String first = ask(FLOATING);
    ports.advanceMillis(40_000);
    assertThat(ask(FLOATING)).isEqualTo(first).startsWith("40 00 26 45 58 A6 40 27 11 42 70 00 00");
  }

  @Test
  void clearsTheNewFaultFlagWhenTheHistoryIsRead() {
    start("port=sim", "frozen=true");
    assertThat(ask("40 01 05 3D 7D")).contains("09 81");
    assertThat(ask("40 01 05 3D 7D")).contains("09 C1");
    assertThat(ask(FLOATING)).startsWith("40 00 26 45 58 A6 40 27 01");
  }

  @Test
  void refusesAnAddressGivenTwice() {
    TestSettings settings = new TestSettings("gas", "port=sim", "addresses=1,1");
    simulator.plan(settings);
    assertThat(settings.problems()).singleElement().asString().contains("each address once");
  }

  @Test
  void givesItsPortBackWhenItStops() {
    start("port=sim");
    simulator.stop();
    assertThat(ports.leases("sim")).isZero();
  }

  private void start(String... keys) {
    simulator.run(Map.of("gas", new TestSettings("gas", keys).planWith(simulator)));
  }

  private String point1() {
    return ask(FLOATING).substring(9 * 3, 16 * 3 - 1);
  }

  private String ask(String request) {
    line.feed(request);
    ports.advanceMillis(50);
    return String.join(" ", line.sent());
  }
}
