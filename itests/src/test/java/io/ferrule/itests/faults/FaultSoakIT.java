package io.ferrule.itests.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.itests.Gateway;
import io.ferrule.itests.faults.SoakStatistics.Violation;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class FaultSoakIT {
  @RegisterExtension static final Gateway GATEWAY = new Gateway();

  @Test
  void nothingWrongIsServedOrWrittenWhateverBefallsTheLines() {
    FaultSoak.run(GATEWAY, 1, Duration.ZERO);
    assertThat(GATEWAY.stop()).isZero();
  }

  @Test
  void theCheckerSeesDamageThatAnEightBitSumCannot() {
    try (Gateway gateway = new Gateway();
        FaultSoakSite site = new FaultSoakSite(gateway, 1, faults -> List.of(FrameFault.FORGED))) {
      site.start();
      assertThat(site.statistics.violations()).isEmpty();

      site.injecting = true;
      site.await(
          () -> site.statistics.of(Violation.WRONG) > 0 ? List.of() : List.of("a wrong value"));
      assertThat(site.statistics.violations().get(0)).contains("concentration");
    }
  }
}
