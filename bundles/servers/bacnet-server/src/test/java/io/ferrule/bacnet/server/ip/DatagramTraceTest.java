package io.ferrule.bacnet.server.ip;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.port.TracedFrame;
import io.ferrule.api.port.TracedFrame.Direction;
import io.ferrule.bacnet.encoding.Octets;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;

class DatagramTraceTest {
  private static final String WHO_IS = "81 0B 00 08 01 00 10 08";

  private final DatagramTrace trace = new DatagramTrace();

  private TracedFrame received(String hex) {
    trace.add(
        Direction.RECEIVED,
        new InetSocketAddress(InetAddress.getLoopbackAddress(), 47809),
        Octets.of(HexFormat.ofDelimiter(" ").parseHex(hex)));
    List<TracedFrame> all = trace.read(0);
    return all.get(all.size() - 1);
  }

  @Test
  void aDatagramIsShownWithItsSenderAndMeaning() {
    assertThat(received(WHO_IS))
        .extracting(TracedFrame::channel, TracedFrame::hex, TracedFrame::meaning)
        .containsExactly("127.0.0.1:47809", WHO_IS, "Who-Is");
  }

  @Test
  void aPasswordIsHiddenEvenInADamagedDatagram() {
    TracedFrame whole = received("81 0A 00 10 01 04 00 05 01 11 19 01 2B 00 70 77");
    TracedFrame damaged = received("81 0A 00 11 01 04 00 05 01 11 19 01 2B 00 70 77");

    assertThat(whole.meaning()).isEqualTo("request 1: DeviceCommunicationControl");
    assertThat(whole.hex()).isEqualTo("81 0A 00 10" + " **".repeat(12));
    assertThat(damaged.direction()).isEqualTo(Direction.DROPPED);
    assertThat(damaged.hex()).isEqualTo("81 0A 00 11" + " **".repeat(12));
  }

  @Test
  void onlyTheLastDatagramsAreKept() {
    long first = received(WHO_IS).sequence();
    for (int i = 0; i < 300; i++) {
      received(WHO_IS);
    }

    assertThat(trace.read(0)).hasSize(256);
    assertThat(trace.read(first + 298)).hasSize(2);
  }
}
