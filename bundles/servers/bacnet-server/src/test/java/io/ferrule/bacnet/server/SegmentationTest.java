package io.ferrule.bacnet.server;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.point.Access;
import io.ferrule.api.point.ValueType;
import io.ferrule.bacnet.application.Apdu;
import io.ferrule.bacnet.application.Outcome;
import io.ferrule.bacnet.application.ReadProperty;
import io.ferrule.bacnet.encoding.Encoder;
import io.ferrule.bacnet.encoding.Malformed;
import io.ferrule.bacnet.encoding.Octets;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class SegmentationTest extends BacnetServerTestBase {
  /** Object_List, for a client that takes any number of segments of 50 octets. */
  private static final String LIST = "02 00 09 0C 0C 02 00 00 07 19 4C";

  @BeforeEach
  void addManyPoints() {
    for (int index = 0; index < 2500; index++) {
      rig.points.declare("big", BacnetServerRig.point("p" + index, ValueType.REAL, Access.READ));
    }
    rig.start();
  }

  @Test
  void sendsTheFirstSegmentAloneAndThenWindows() {
    assertThat(rig.ask(LIST))
        .singleElement()
        .asString()
        .startsWith("3C 09 00 04 0C 0C 02 00 00 07 19 4C 3E C4 02 00 00 07")
        .hasSize(50 * 3 - 1);
    assertThat(sequences(rig.ask("40 09 00 02"))).containsExactly("01", "02");
    assertThat(sequences(rig.ask("40 09 02 05"))).containsExactly("03", "04", "05", "06", "07");
    assertThat(rig.ask("40 09 07 7F")).hasSize(16);
  }

  @Test
  void aNegativeAcknowledgementResumesAfterTheLastGoodSegment() {
    rig.ask(LIST);
    rig.ask("40 09 00 04");
    assertThat(sequences(rig.ask("42 09 02 04"))).containsExactly("03", "04", "05", "06");
    assertThat(rig.ask("40 09 01 04")).as("an old acknowledgement").isEmpty();
  }

  @Test
  void repeatsAWindowThreeTimesAndGivesUp() {
    rig.ask(LIST);
    rig.clock.advanceMillis(60_000);
    assertThat(sequences(rig.apdus())).containsExactly("00", "00", "00");
    assertThat(rig.ask("40 09 00 04")).isEmpty();
  }

  @Test
  void anAbortOrABadWindowEndsIt() {
    rig.ask(LIST);
    rig.ask("70 09 00");
    assertThat(rig.ask("40 09 00 04")).isEmpty();
    rig.ask(LIST);
    assertThat(rig.ask("40 09 00 00")).containsExactly("71 09 07");
    rig.clock.advanceMillis(60_000);
    assertThat(rig.apdus()).isEmpty();
  }

  @Test
  void theSegmentsAddUpToTheListThoughTheirNumbersWrap() throws Malformed {
    Encoder whole = new Encoder();
    int count = 0;
    for (List<String> window = rig.ask(LIST);
        !window.isEmpty();
        window = rig.ask("40 09 %02X 04".formatted((count - 1) & 0xFF))) {
      for (String segment : window) {
        Apdu.ComplexAck ack = (Apdu.ComplexAck) Apdu.decode(BacnetServerRig.octets(segment));
        assertThat(ack.segment().sequence()).isEqualTo(count++ & 0xFF);
        whole.octets(ack.body());
      }
    }
    Octets list = ((Outcome.Found) ReadProperty.decodeAck(whole.done()).outcome()).value();
    assertThat(count).isGreaterThan(256);
    assertThat(list.length() / 5).isEqualTo(2518);
    rig.clock.advanceMillis(60_000);
    assertThat(rig.apdus()).isEmpty();
  }

  @Test
  void aClientWithoutSegmentsReadsTheListByIndex() {
    assertThat(rig.read(BacnetServerRig.DEVICE, 76))
        .isEqualTo("aborted: segmentation not supported");
    assertThat(rig.read(BacnetServerRig.DEVICE, 76, 0)).isEqualTo("2518");
    assertThat(rig.read(BacnetServerRig.DEVICE, 76, 2518)).isEqualTo("analog-input:2999");
    assertThat(rig.read(BacnetServerRig.DEVICE, 76, 2519)).isEqualTo("error 2/42");
  }

  @Test
  void aRequestForMegabytesIsAborted() {
    assertThat(rig.ask("02 05 09 0E 0C 02 00 00 07 1E" + " 09 4C".repeat(700) + " 1F"))
        .containsExactly("71 09 01");
  }

  @Test
  void oneClientHasAtMostSixteenUnderWay() {
    for (int id = 0; id < 16; id++) {
      assertThat(rig.ask("02 00 %02X 0C 0C 02 00 00 07 19 4C".formatted(id)).get(0))
          .startsWith("3C");
    }
    assertThat(rig.ask("02 00 20 0C 0C 02 00 00 07 19 4C")).containsExactly("71 20 09");
    rig.client = "0A 00 00 03 BA C0";
    assertThat(rig.ask(LIST).get(0)).startsWith("3C");
  }

  private static List<String> sequences(List<String> segments) {
    return segments.stream().map(segment -> segment.substring(6, 8)).toList();
  }
}
