package io.ferrule.bacnet.server;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.config.Status;
import io.ferrule.bacnet.encoding.ObjectId;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WhoIsAndWhoHasTest extends BacnetServerTestBase {
  private static final String I_AM = "10 00 C4 02 00 00 07 22 05 C4 91 01 22 03 E7";
  private static final String READ = "00 05 01 0C 0C 00 00 03 E9 19 55";

  @Test
  void announcesItselfWhenTheLinkIsUp() {
    rig.begin(BacnetServerRig.settings());
    rig.clock.advanceMillis(1000);
    assertThat(rig.link.sent.get(0).mac()).isEmpty();
    assertThat(rig.npdus())
        .satisfiesExactly(
            first -> assertThat(first).isEqualTo("01 20 FF FF 00 FF " + I_AM),
            restartNotification -> assertThat(restartNotification).startsWith("01 00 10 02 09 00"));
  }

  @Test
  void answersWhoIsWithinItsRangeToWhoAsked() {
    rig.start().feed(true, "01 20 FF FF 00 FF 10 08");
    assertThat(rig.link.sent.get(0).mac()).isEqualTo(BacnetServerRig.CLIENT);
    assertThat(rig.npdus()).containsExactly("01 00 " + I_AM);
    assertThat(rig.ask("10 08 09 07 19 07")).containsExactly(I_AM);
    assertThat(rig.ask("10 08 09 08 19 FF")).isEmpty();
  }

  @Test
  void answersToAllIfToldTo() {
    rig.start("discovery.reply=broadcast").feed(true, "01 00 10 08");
    assertThat(rig.npdus()).containsExactly("01 20 FF FF 00 FF " + I_AM);
  }

  @Test
  void answersWhoHasByIdentifierOrName() {
    rig.start(
        BacnetServerRig.settings().withTable("point,address,type,label\nahu/temp,AI3,float32,OAT"));
    String iHave = "10 01 C4 02 00 00 07 C4 00 00 00 03 74 00 4F 41 54";
    assertThat(rig.ask("10 07 2C 00 00 00 03")).containsExactly(iHave);
    assertThat(rig.ask("10 07 09 01 19 09 3C 00 4F 41 54")).containsExactly(iHave);
    assertThat(rig.ask("10 07 09 08 19 09 3C 00 4F 41 54")).isEmpty();
    assertThat(rig.ask("10 07 2C 00 00 00 04")).isEmpty();
  }

  @Test
  void repliesThroughTheRouterAtTheRequestsPriority() {
    rig.start().feed(false, "01 0E 00 09 01 2A" + READ);
    assertThat(rig.link.sent.get(0).reply()).isTrue();
    assertThat(rig.npdus()).singleElement().asString().startsWith("01 22 00 09 01 2A FF 30 01 0C");
  }

  @Test
  void inSingleModeItIsNoRouter() {
    rig.start("network=5").feed(true, "01 80 00");
    rig.feed(false, "01 24 00 09 01 2A FF" + READ);
    assertThat(rig.npdus()).isEmpty();
    rig.feed(true, "01 80 12");
    assertThat(rig.npdus()).containsExactly("01 80 13 00 05 01");
  }

  @Test
  void aNetworkMessageOfAnUnknownTypeIsRejectedUnlessItWasBroadcast() {
    rig.start().feed(true, "01 80 55");
    assertThat(rig.npdus()).isEmpty();
    rig.feed(false, "01 80 55");
    assertThat(rig.npdus()).containsExactly("01 80 03 03 00 00");
  }

  @ParameterizedTest
  @CsvSource({
    "mode=single, true, 01 80 13 00 09 01, 9 2, 01 80 13 00 09 00",
    "mode=single, true, 01 80 13 00 09 00, 9 1, 01 80 13 00 09 00",
    "network=5, true, 01 80 13 00 09 01, 5 3, 01 80 13 00 05 01",
    "mode=single, false, 01 80 13 00 09 01, 0 0, ''",
    "mode=single, true, 01 88 00 07 01 2A 13 00 09 01, 0 0, ''",
    "mode=single, true, 01 80 13 FF FF 01, 0 0, ''"
  })
  void withoutANetworkNumberItLearnsOneFromALocalBroadcast(
      String key, boolean broadcast, String heard, String numberAndQuality, String told) {
    rig.start(key).feed(broadcast, heard);
    ObjectId port = new ObjectId(56, 1);
    assertThat(rig.read(port, 425) + " " + rig.read(port, 426)).isEqualTo(numberAndQuality);
    rig.feed(true, "01 80 12");
    assertThat(String.join("", rig.npdus())).isEqualTo(told);
  }

  @Test
  void reportsALocalNetworkWithTheVirtualOnesNumber() {
    rig.start("mode=virtual", "virtual.network=99").feed(true, "01 80 13 00 63 01");
    assertThat(rig.server.status().detail()).contains("also uses the virtual network's number, 99");
  }

  @Test
  void reportsAnotherDeviceWithItsInstance() {
    rig.start().feed(true, "01 00" + I_AM);
    assertThat(rig.server.status().detail())
        .isEqualTo("10.0.0.2:47808 also uses device instance 7; change instance here or there");
    rig.clock.advance(Duration.ofHours(1));
    assertThat(rig.server.status().state()).isEqualTo(Status.State.OK);
  }

  @Test
  void disabledItAnswersOnlyCommunicationControlUntilTheTimeIsUp() {
    assertThat(rig.start().ask("00 05 01 11 09 02 19 01")).containsExactly("20 01 11");
    assertThat(rig.server.status().state()).isEqualTo(Status.State.WARNING);
    rig.swap();
    assertThat(rig.ask(READ)).isEmpty();
    assertThat(rig.ask("10 08")).isEmpty();
    rig.clock.advanceMillis(121_000);
    assertThat(rig.ask(READ)).hasSize(1);
    assertThat(rig.server.status().state()).isEqualTo(Status.State.OK);
  }

  @Test
  void withoutInitiationItAnswersButHoldsNotificationsBack() {
    rig.start().ask("00 05 01 11 19 02");
    assertThat(rig.ask("00 05 01 05 09 12 1C 00 00 03 E9 29 00")).containsExactly("20 01 05");
    assertThat(rig.ask("10 08")).containsExactly(I_AM);
    rig.ask("00 05 01 11 19 00");
    rig.clock.advanceMillis(1000);
    assertThat(rig.apdus()).singleElement().asString().startsWith("10 02");
  }

  @Test
  void communicationControlNeedsThePassword() {
    assertThat(rig.start("password=abc").ask("00 05 01 11 19 01"))
        .containsExactly("50 01 11 91 04 91 1A");
    assertThat(rig.ask("00 05 01 11 19 01 2C 00 61 62 64")).containsExactly("50 01 11 91 04 91 1A");
    assertThat(rig.ask("00 05 01 11 19 03 2C 00 61 62 63")).containsExactly("60 01 08");
    assertThat(rig.ask(READ)).hasSize(1);
    assertThat(rig.ask("00 05 01 11 19 01 2C 00 61 62 63")).containsExactly("20 01 11");
    assertThat(rig.ask(READ)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "02 00 10 08",
        "01 20 FF",
        "01 08 FF FF 01 01 10 08",
        "01 00",
        "01 00 80",
        "01 04 00 05",
        "01 00 10 08 09",
        "01 00 10 07"
      })
  void dropsAndCountsWhatIsMalformedAndAnswersTheNextRequest(String npdu) {
    rig.start().feed(false, npdu);
    assertThat(rig.npdus()).isEmpty();
    assertThat(rig.figure("malformed")).isEqualTo(1);
    assertThat(rig.ask(READ)).hasSize(1);
  }
}
