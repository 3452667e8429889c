package io.ferrule.simulator.cm4;

import io.ferrule.api.config.Plan;
import io.ferrule.api.config.PortUse;
import io.ferrule.api.config.Settings;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.Keys;
import io.ferrule.mapping.Parsers;
import java.time.Duration;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The checked configuration of one line of simulated monitors. */
record Cm4SimulatorPlan(
    String port,
    Set<Integer> addresses,
    int version,
    int gasPoints,
    Duration leakEvery,
    boolean frozen,
    Duration delay)
    implements Plan {

  static Cm4SimulatorPlan of(Settings settings) {
    Keys keys = new Keys(settings);
    return new Cm4SimulatorPlan(
        keys.port(),
        keys.get("addresses", "1", Cm4SimulatorPlan::parseAddresses),
        keys.integer("version", 1, 1, 2),
        keys.integer("points", 3, 3, 4),
        keys.period("leak.every", "90s"),
        keys.flag("frozen", false),
        keys.duration("delay", "10ms"));
  }

  @Override
  public Optional<PortUse> portUse() {
    return Optional.of(new PortUse(port, "simulated CM4", "", Map.of()));
  }

  private static Set<Integer> parseAddresses(String text) throws BadInput {
    Set<Integer> addresses = new HashSet<>();
    for (String each : text.split(",", -1)) {
      if (!addresses.add(Parsers.integer(1, 255).parse(each.strip()))) {
        throw BadInput.expected("each address once", text);
      }
    }
    return Set.copyOf(addresses);
  }
}
