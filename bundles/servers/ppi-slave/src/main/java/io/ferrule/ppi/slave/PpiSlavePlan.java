package io.ferrule.ppi.slave;

import io.ferrule.api.config.Plan;
import io.ferrule.api.config.PortUse;
import io.ferrule.api.config.ServedPoint;
import io.ferrule.api.config.Settings;
import io.ferrule.mapping.Keys;
import io.ferrule.mapping.Parsers;
import io.ferrule.mapping.ServerTable;
import io.ferrule.s7.Frame;
import io.ferrule.s7.Notation;
import io.ferrule.s7.Timing;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The checked configuration of one station. */
record PpiSlavePlan(
    String port,
    int station,
    StationMemoryMap memoryMap,
    BadValuePolicy bad,
    UnmappedPolicy unmapped,
    Duration deadline,
    Duration writeDeadline,
    Timing timing)
    implements Plan {
  static final String DEADLINE = "8s";
  static final String WRITE_DEADLINE = "3s";
  static final String SILENCE = "100ms";
  static final String FRESH = "500ms";

  /** What a read gets for a point that is not good and has no fallback. */
  enum BadValuePolicy {
    EXCEPTION,
    LAST
  }

  /** What a read gets for bytes that no row has. */
  enum UnmappedPolicy {
    EXCEPTION,
    ZERO
  }

  static PpiSlavePlan read(Settings settings) {
    Keys keys = new Keys(settings);
    return new PpiSlavePlan(
        keys.port(),
        keys.integer("station", 2, 0, Frame.LAST_STATION),
        new StationMemoryMap(ServerTable.read(settings, new Notation())),
        keys.choice("bad", BadValuePolicy.EXCEPTION),
        keys.choice("unmapped", UnmappedPolicy.EXCEPTION),
        keys.period("deadline", DEADLINE),
        keys.period("write.deadline", WRITE_DEADLINE),
        new Timing(
            keys.optional("turnaround", Parsers.duration(Duration.ZERO)),
            keys.period("silence", SILENCE),
            keys.duration("fresh", FRESH)));
  }

  @Override
  public Optional<PortUse> portUse() {
    Map<String, String> agreed =
        Map.of(
            "turnaround", timing.turnaround().map(Parsers::print).orElse("33 bit times"),
            "silence", Parsers.print(timing.silence()),
            "fresh", Parsers.print(timing.fresh()));
    return Optional.of(new PortUse(port, "PPI slave", "station " + station, agreed));
  }

  @Override
  public List<ServedPoint> served() {
    return memoryMap.served();
  }
}
