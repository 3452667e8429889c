package io.ferrule.config.model;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.config.support.FileContent;
import io.ferrule.testkit.FuzzTarget;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/** Any file can be read, loses its passwords to an export, and keeps what is saved over it. */
class CfgFileFuzz implements FuzzTarget {
  private static final ConfigId ID = new ConfigId("io.ferrule.port", "field");
  private static final Map<String, String> SAVED = Map.of("baud", "19200", "device", "C:\\é #1");

  @Override
  public List<byte[]> seeds() {
    String text =
        "# note\r\ndevice = /dev/ttyS0 # left\nbaud: I\"9600\"\npassword = \"a \\u00e9\\\n b\"\n";
    return List.of(text.getBytes(UTF_8), text.getBytes(UTF_16), "a=1\npassword=x".getBytes(UTF_8));
  }

  @Override
  public void take(byte[] input) throws IOException {
    ConfigSource source = parse(FileContent.of(input));
    ConfigSource stripped = parse(PasswordFilter.strip(FileContent.of(input)));
    assertThat(stripped.keys().map().getOrDefault("password", "")).isEmpty();
    if (source.faults().isEmpty()) {
      ConfigSource again = parse(FileContent.of(CfgFile.rewrite(ID, input, source.keys())));
      assertThat(again.keys().map()).isEqualTo(source.keys().map());
    }
    ConfigSource saved =
        parse(FileContent.of(CfgFile.rewrite(ID, input, ConfigKeys.of(ID, SAVED))));
    assertThat(saved.faults()).isEmpty();
    assertThat(saved.keys()).isEqualTo(ConfigKeys.of(ID, SAVED));
  }

  private static ConfigSource parse(FileContent content) {
    return CfgFile.parse(ID, "a.cfg", content);
  }
}
