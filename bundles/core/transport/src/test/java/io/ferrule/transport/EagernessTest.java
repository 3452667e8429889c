package io.ferrule.transport;

import static io.ferrule.transport.Eagerness.MOMENT;
import static io.ferrule.transport.Eagerness.RUN;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class EagernessTest {
  private long now = Long.MAX_VALUE - MOMENT;

  @Test
  void itLooksOnlyInALongRunAndOnlyForAMoment() {
    Eagerness eagerness = new Eagerness(2, now);
    assertThat(looksAfter(eagerness, RUN - 1, MOMENT / 2)).isFalse();
    assertThat(looksAfter(eagerness, 1, MOMENT / 2)).isTrue();
    assertThat(eagerness.looks(now + MOMENT)).isFalse();
    assertThat(looksAfter(eagerness, 1, MOMENT)).isFalse();
    assertThat(looksAfter(eagerness, 1, 1)).isFalse();
  }

  @Test
  void itLeavesASingleCoreToThePeer() {
    assertThat(looksAfter(new Eagerness(1, now), 2 * RUN, 1)).isFalse();
  }

  private boolean looksAfter(Eagerness eagerness, int events, long apart) {
    for (int i = 0; i < events; i++) {
      now += apart;
      eagerness.served(now);
    }
    return eagerness.looks(now);
  }
}
