package io.ferrule.transport.net;

import static io.ferrule.transport.net.BusyPollPolicy.BURST_EVENTS;
import static io.ferrule.transport.net.BusyPollPolicy.POLL_NANOS;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class BusyPollPolicyTest {
  private long now = Long.MAX_VALUE - POLL_NANOS;

  @Test
  void itPollsOnlyDuringABurstAndOnlyBriefly() {
    BusyPollPolicy busyPoll = new BusyPollPolicy(2, now);
    assertThat(pollsAfter(busyPoll, BURST_EVENTS - 1, POLL_NANOS / 2)).isFalse();
    assertThat(pollsAfter(busyPoll, 1, POLL_NANOS / 2)).isTrue();
    assertThat(busyPoll.shouldPoll(now + POLL_NANOS)).isFalse();
    assertThat(pollsAfter(busyPoll, 1, POLL_NANOS)).isFalse();
    assertThat(pollsAfter(busyPoll, 1, 1)).isFalse();
  }

  @Test
  void itLeavesASingleCoreToThePeer() {
    assertThat(pollsAfter(new BusyPollPolicy(1, now), 2 * BURST_EVENTS, 1)).isFalse();
  }

  private boolean pollsAfter(BusyPollPolicy busyPoll, int events, long apart) {
    for (int i = 0; i < events; i++) {
      now += apart;
      busyPoll.eventsHandled(now);
    }
    return busyPoll.shouldPoll(now);
  }
}
