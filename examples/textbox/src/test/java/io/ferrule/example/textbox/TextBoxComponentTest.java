package io.ferrule.example.textbox;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.event.Sample;
import io.ferrule.api.point.Quality;
import io.ferrule.api.point.Value;
import io.ferrule.api.point.Write;
import io.ferrule.api.point.WriteResult;
import io.ferrule.testkit.FakeChannel;
import io.ferrule.testkit.FakeDatabase;
import io.ferrule.testkit.FakePorts;
import io.ferrule.testkit.Metatypes;
import io.ferrule.testkit.TestSettings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class TextBoxComponentTest {
  private final FakePorts ports = new FakePorts();
  private final FakeChannel line = ports.serial("field");
  private final FakeDatabase database = new FakeDatabase(ports);
  private final TextBoxComponent driver = new TextBoxComponent(ports, database.bus(), database);
  private final List<String> requests = new ArrayList<>();

  @Test
  void aReadingIsScaled() {
    run(Map.of("R3\r", "3=215\r"));

    assertThat(supply().value()).isEqualTo(Value.of(21.5));
  }

  @Test
  void anotherChannelsReplyIsNotTakenForOurs() {
    run(Map.of("R3\r", "4=999\r3=215\r"));

    assertThat(supply().value()).isEqualTo(Value.of(21.5));
  }

  @Test
  void aMissingChannelIsAtFault() {
    run(Map.of("R3\r", "3?\r"));

    assertThat(supply().quality()).isEqualTo(Quality.FAULT);
    assertThat(supply().reason()).contains("no channel 3");
  }

  @Test
  void aWriteIsConfirmedByTheBox() {
    run(Map.of("R3\r", "3=215\r", "W3=200\r", "3!\r"));

    assertThat(write(20)).isEqualTo(WriteResult.CONFIRMED);
  }

  @Test
  void anUnansweredWriteIsNotRepeated() {
    run(Map.of("R3\r", "3=215\r"));

    assertThat(write(20).outcome()).isEqualTo(WriteResult.Outcome.UNKNOWN);
    assertThat(requests).containsOnlyOnce("W3=200\r");
  }

  @Test
  void aBadAddressIsNamedWithItsRow() {
    TestSettings settings = settings("supply,100,int16,0.1,r");
    driver.plan(settings);

    assertThat(settings.problems()).singleElement().asString().contains(":2:", "address", "99");
  }

  @Test
  void theFormHasEveryKey() {
    Metatypes.assertDescribes(driver, settings("supply,3,int16,0.1,r"));
  }

  private void run(Map<String, String> replies) {
    line.onSend(
        frame -> {
          String request = new String(frame, US_ASCII);
          requests.add(request);
          byte[] reply = replies.getOrDefault(request, "").getBytes(US_ASCII);
          if (reply.length > 0) {
            ports.after(Duration.ofMillis(20), () -> line.feed(reply));
          }
        });
    driver.run(Map.of("box", settings("supply,3,int16,0.1,rw").planWith(driver)));
    ports.advanceMillis(500);
  }

  private WriteResult write(double degrees) {
    long id = database.write("box", Duration.ofSeconds(5), new Write("supply", Value.of(degrees)));
    ports.advanceMillis(10_000);
    return database.writeResult(id).orElseThrow();
  }

  private Sample supply() {
    return database.sample("box", "supply").orElseThrow();
  }

  private static TestSettings settings(String row) {
    return new TestSettings("box", "port=field")
        .withTable("name,address,type,scale,access\n" + row);
  }
}
