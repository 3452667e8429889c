package io.ferrule.bacnet.server;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.point.Quality;
import io.ferrule.api.point.Value;
import io.ferrule.bacnet.encoding.Datum;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class CovSubscriptionTest extends BacnetServerTestBase {
  /** Process 18, the temperature; then confirmed or not, and the lifetime. */
  private static final String SUBSCRIBE = "00 05 01 05 09 12 1C 00 00 03 E9";

  private static final String ACK = "20 01 05";
  private static final String ABOUT = "09 12 1C 02 00 00 07 2C 00 00 03 E9 39 ";

  private static String values(String real, String flags) {
    return " 4E 09 55 2E 44 " + real + " 2F 09 6F 2E 82 04 " + flags + " 2F 4F";
  }

  @Test
  void notifiesOnSubscriptionChangeStatusChangeAndRenewal() {
    assertThat(rig.start().ask(SUBSCRIBE + "29 00 39 3C"))
        .containsExactly(ACK, "10 02 " + ABOUT + "3C" + values("41 AC 00 00", "00"));
    rig.clock.advanceMillis(10_000);
    rig.set("ahu/temp", Value.of(1.0));
    rig.set("ahu/temp", Value.of(1.0), Quality.OFFLINE);
    assertThat(rig.apdus())
        .containsExactly(
            "10 02 " + ABOUT + "32" + values("3F 80 00 00", "00"),
            "10 02 " + ABOUT + "32" + values("3F 80 00 00", "40"));
    assertThat(rig.ask(SUBSCRIBE + "29 00 39 78"))
        .containsExactly(ACK, "10 02 " + ABOUT + "78" + values("3F 80 00 00", "40"));
    rig.clock.advanceMillis(100_000);
    rig.set("ahu/temp", Value.of(2.0));
    assertThat(rig.apdus()).as("the renewal replaced it").hasSize(1);
  }

  @Test
  void endsWithItsLifetimeOrACancellation() {
    rig.start().ask(SUBSCRIBE + "29 00 39 3C");
    rig.clock.advanceMillis(61_000);
    assertThat(rig.figure("subscriptions")).isZero();
    rig.ask(SUBSCRIBE + "29 00");
    rig.clock.advance(Duration.ofHours(1));
    assertThat(rig.figure("subscriptions")).isEqualTo(1);
    assertThat(rig.ask(SUBSCRIBE)).containsExactly(ACK);
    assertThat(rig.ask(SUBSCRIBE)).containsExactly(ACK);
    rig.set("ahu/temp", Value.of(2.0));
    assertThat(rig.apdus()).isEmpty();
  }

  @Test
  void theIncrementCountsFromTheLastNotificationAndOutlastsARestart() {
    rig.start().write(BacnetServerRig.TEMP, 22, new Datum.Real(0.2f), 0);
    assertThat(rig.write(BacnetServerRig.TEMP, 22, new Datum.Real(-1), 0)).isEqualTo("error 2/37");
    rig.restartGateway().set("ahu/temp", Value.of(20.1));
    rig.ask(SUBSCRIBE + "29 00");
    rig.set("ahu/temp", Value.of(20.2));
    assertThat(rig.apdus()).isEmpty();
    rig.set("ahu/temp", Value.of(20.3));
    assertThat(rig.apdus()).hasSize(1);
    assertThat(rig.stop().start("cov.increment=5").read(BacnetServerRig.TEMP, 22)).isEqualTo("5.0");
  }

  @Test
  void aConfirmedOneIsRepeatedAndTheNextWaitsWithTheNewestValue() {
    String first = "00 05 01 01 " + ABOUT + "00" + values("41 AC 00 00", "00");
    assertThat(rig.start().ask(SUBSCRIBE + "29 01 39 00")).containsExactly(ACK, first);
    rig.set("ahu/temp", Value.of(5.0));
    rig.set("ahu/temp", Value.of(1.0));
    rig.clock.advanceMillis(3000);
    assertThat(rig.apdus()).containsExactly(first);
    assertThat(rig.ask("20 01 01"))
        .containsExactly("00 05 02 01 " + ABOUT + "00" + values("3F 80 00 00", "00"));
    rig.ask("20 02 01");
    rig.clock.advanceMillis(60_000);
    assertThat(rig.apdus()).isEmpty();
  }

  @Test
  void aClientThatWasAwayIsToldAgainLater() {
    rig.start().ask(SUBSCRIBE + "29 01 39 00");
    rig.clock.advanceMillis(40_000);
    assertThat(rig.apdus()).hasSize(3);
    assertThat(rig.figure("notifications-failed")).isEqualTo(1);
    rig.clock.advanceMillis(4000);
    assertThat(rig.apdus())
        .containsExactly("00 05 02 01 " + ABOUT + "00" + values("41 AC 00 00", "00"));
    rig.ask("50 02 01 91 05 91 4F");
    assertThat(rig.figure("subscriptions")).as("the client does not know it").isZero();
  }

  @Test
  void aClientHasFourToAnswerAtATimeAndDelaysNoOther() {
    rig.start();
    for (int process = 1; process <= 6; process++) {
      assertThat(rig.ask("00 05 01 05 09 0" + process + " 1C 00 00 03 E9 29 01"))
          .hasSize(process <= 4 ? 2 : 1);
    }
    assertThat(rig.ask("20 02 01")).singleElement().asString().startsWith("00 05 05 01 09 05");
    assertThat(rig.ask("20 05 01")).singleElement().asString().startsWith("00 05 06 01 09 06");
    rig.client = "0A 00 00 03 BA C0";
    assertThat(rig.ask(SUBSCRIBE + "29 01")).hasSize(2);
  }

  @Test
  void aFullTableRefusesUnlessAClientIsDead() {
    rig.start("cov.limit=1").ask(SUBSCRIBE + "29 01");
    assertThat(rig.ask(SUBSCRIBE + "29 01")).as("a renewal").containsExactly(ACK);
    rig.client = "0A 00 00 03 BA C0";
    assertThat(rig.ask(SUBSCRIBE + "29 00")).containsExactly("50 01 05 91 03 91 13");
    rig.clock.advanceMillis(25_000);
    assertThat(rig.ask(SUBSCRIBE + "29 00")).contains(ACK);
  }

  @Test
  void refusesWhatCannotBeSubscribedTo() {
    assertThat(rig.start().ask("00 05 01 05 09 12 1C 02 00 00 07 29 00"))
        .containsExactly("50 01 05 91 01 91 2D");
    assertThat(rig.ask("00 05 01 05 09 12 1C 00 00 00 07 29 00"))
        .containsExactly("50 01 05 91 01 91 1F");
    assertThat(rig.ask(SUBSCRIBE + "39 3C")).containsExactly("60 01 04");
  }

  @Test
  void survivesASwapWithItsLifetimeAndARestart() {
    rig.start().ask(SUBSCRIBE + "29 00 39 3C");
    rig.clock.advanceMillis(10_000);
    rig.swap();
    rig.apdus();
    rig.set("ahu/temp", Value.of(1.0));
    assertThat(rig.apdus()).containsExactly("10 02 " + ABOUT + "32" + values("3F 80 00 00", "00"));
    assertThat(rig.restartGateway().figure("subscriptions")).isEqualTo(1);
    assertThat(rig.bus.subscriptions()).isEqualTo(1);
  }

  @Test
  void oneFromAnotherSortOfLinkIsNotTakenOver() {
    rig.client = "05";
    rig.start().ask(SUBSCRIBE + "29 00");
    assertThat(rig.figure("subscriptions")).isEqualTo(1);
    rig.swap();
    assertThat(rig.figure("subscriptions")).isZero();
  }

  @Test
  void survivesWhileTheDevicesAreDeclaredAgain() {
    rig.start().ask(SUBSCRIBE + "29 00");
    rig.points.delete("ahu");
    rig.swap();
    rig.clock.advanceMillis(2000);
    rig.withUnit("ahu").clock.advanceMillis(2000);
    assertThat(rig.figure("subscriptions")).isEqualTo(1);
  }

  @Test
  void isListedInTheDeviceWithItsRoute() {
    rig.npci = "01 0C 00 09 01 2A";
    rig.start().ask(SUBSCRIBE + "29 00 39 3C");
    assertThat(rig.ask("00 05 01 0C 0C 02 00 00 07 19 98"))
        .containsExactly(
            "30 01 0C 0C 02 00 00 07 19 98 3E 0E 0E 1E 21 09 61 2A 1F 0F 19 12 0F 1E 0C 00 00 03 E9 19 55 1F 29 00 39 3C 4C 00 00 00 00 3F");
    rig.swap();
    assertThat(rig.npdus()).anyMatch(npdu -> npdu.startsWith("01 20 00 09 01 2A FF 10 02"));
  }

  @Test
  void aCommandAndAReadBackThatDoesNotFollowItAreNotified() {
    rig.start().ask("00 05 01 05 09 12 1C 00 40 03 EA 29 00");
    rig.command(BacnetServerRig.SETPOINT, 22.5f, 8);
    assertThat(rig.apdus()).singleElement().asString().endsWith(values("41 B4 00 00", "00"));
    rig.points.set("ahu/setpoint", Value.of(20.0));
    rig.clock.advanceMillis(1000);
    assertThat(rig.apdus()).singleElement().asString().endsWith(values("41 B4 00 00", "40"));
  }

  @Test
  void waitsForRoomOnTheLink() {
    rig.start().link.room = false;
    assertThat(rig.ask(SUBSCRIBE + "29 00")).containsExactly(ACK);
    rig.set("ahu/temp", Value.of(1.0));
    rig.link.room = true;
    rig.clock.advanceMillis(10);
    assertThat(rig.apdus()).singleElement().asString().endsWith(values("3F 80 00 00", "00"));
  }

  @Test
  void keepsAnOnDemandPointRead() {
    rig.points.onDemand("ahu/temp");
    rig.start().ask(SUBSCRIBE + "29 00");
    rig.clock.advanceMillis(5000);
    assertThat(rig.points.refreshes()).as("one at a time").hasSize(1);
    rig.points.refreshes().get(0).end();
    rig.clock.advanceMillis(1000);
    assertThat(rig.points.refreshes()).hasSize(2);
  }

  @Test
  void aRenewalIsNotifiedThoughTheNotificationBeforeItFails() {
    rig.start().ask(SUBSCRIBE + "29 01 39 00");
    rig.clock.advanceMillis(11_000);
    rig.apdus();
    assertThat(rig.ask(SUBSCRIBE + "29 01 39 00")).containsExactly(ACK);
    rig.clock.advanceMillis(1500);
    assertThat(rig.apdus()).singleElement().asString().startsWith("00 05 02 01");
  }

  @Test
  void aRenewalOutlivesTheClientsComplaintAboutTheSubscriptionBeforeIt() {
    rig.start().ask(SUBSCRIBE + "29 01 39 00");
    rig.ask(SUBSCRIBE + "29 01 39 00");
    assertThat(rig.ask("50 01 01 91 05 91 4F"))
        .singleElement()
        .asString()
        .startsWith("00 05 02 01");
    assertThat(rig.figure("subscriptions")).isEqualTo(1);
  }
}
