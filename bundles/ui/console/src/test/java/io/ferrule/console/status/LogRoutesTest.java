package io.ferrule.console.status;

import static io.ferrule.console.http.FakeGatewayServices.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.gson.JsonElement;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LogRoutesTest {
  @TempDir Path folder;

  private List<String> entries(String property) throws Exception {
    LogRoutes routes = new LogRoutes(Map.of(property, folder.toString())::get);
    return json(routes.tail()).getAsJsonArray("entries").asList().stream()
        .map(JsonElement::getAsJsonObject)
        .map(
            it ->
                it.get("time").getAsString()
                    + "/"
                    + it.get("level").getAsString()
                    + "/"
                    + it.get("message").getAsString())
        .toList();
  }

  @Test
  void aStackTraceStaysWithItsMessageAndThePreviousFileComesFirst() throws Exception {
    Files.writeString(folder.resolve("ferrule.1.log"), "2026-01-31 12:00:00.250 INFO  a | b\n");
    Files.writeString(
        folder.resolve("ferrule.log"),
        "2026-01-31 12:00:01.000 ERROR failed\n    at X\n2026-01-31 12:00:02.000 WA");

    assertThat(entries("ferrule.logs"))
        .containsExactly(
            "2026-01-31 12:00:00.250/info/a | b", "2026-01-31 12:00:01.000/error/failed\n    at X");
  }

  @Test
  void karafsThreadAndBundleAreLeftOut() throws Exception {
    Files.writeString(
        folder.resolve("karaf.log"),
        "2026-01-31T12:00:00,250 | WARN  | ferrule-loop     | Devices    | 61 - io.ferrule.polling - 0.2.0 | meter: no reply\n");

    assertThat(entries("karaf.log"))
        .containsExactly("2026-01-31 12:00:00.250/warn/meter: no reply");
  }

  @Test
  void onlyTheEndOfALongLogIsSent() throws Exception {
    Files.writeString(folder.resolve("ferrule.log"), lines(20_000, ""));
    assertThat(entries("ferrule.logs")).hasSize(1000).last().asString().endsWith("/19999");

    Files.writeString(folder.resolve("ferrule.log"), lines(100, "x".repeat(10_000)));
    assertThat(entries("ferrule.logs")).hasSize(26).allMatch(it -> it.startsWith("2026-"));
  }

  private static String lines(int count, String padding) {
    return IntStream.range(0, count)
        .mapToObj(i -> "2026-01-31 12:00:00.250 INFO  " + i + padding + "\n")
        .collect(Collectors.joining());
  }

  @Test
  void aMissingLogIsNamed() {
    assertThatThrownBy(() -> entries("karaf.log")).hasMessageEndingWith("karaf.log");
    assertThatThrownBy(() -> entries("other")).hasMessageContaining("no log file");
  }
}
