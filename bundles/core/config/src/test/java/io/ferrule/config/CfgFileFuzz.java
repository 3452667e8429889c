package io.ferrule.config;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.testkit.FuzzTarget;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/** Any file can be read, loses its passwords to an export, and keeps what is saved over it. */
class CfgFileFuzz implements FuzzTarget {
  private static final Id ID = new Id("io.ferrule.port", "field");
  private static final Map<String, String> SAVED = Map.of("baud", "19200", "device", "C:\\é #1");

  @Override
  public List<byte[]> seeds() {
    String text =
        "# note\r\ndevice = /dev/ttyS0 # left\nbaud: I\"9600\"\npassword = \"a \\u00e9\\\n b\"\n";
    return List.of(text.getBytes(UTF_8), text.getBytes(UTF_16), "a=1\npassword=x".getBytes(UTF_8));
  }

  @Override
  public void take(byte[] input) throws IOException {
    Source source = parse(Content.of(input));
    Source stripped = parse(Secrets.strip(Content.of(input)));
    assertThat(stripped.keys().map().getOrDefault("password", "")).isEmpty();
    if (source.faults().isEmpty()) {
      Source again = parse(Content.of(CfgFile.rewrite(ID, input, source.keys())));
      assertThat(again.keys().map()).isEqualTo(source.keys().map());
    }
    Source saved = parse(Content.of(CfgFile.rewrite(ID, input, KeyValues.of(ID, SAVED))));
    assertThat(saved.faults()).isEmpty();
    assertThat(saved.keys()).isEqualTo(KeyValues.of(ID, SAVED));
  }

  private static Source parse(Content content) {
    return CfgFile.parse(ID, "a.cfg", content);
  }
}
