package io.ferrule.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WebEndpointTest {
  @TempDir Path etc;

  @Test
  void withNoKeysItIsOnLoopback() throws InvalidSettingException {
    assertThat(WebEndpoint.of(Map.of("component.id", 3, "address", " "), etc).map(WebEndpoint::url))
        .contains("http://127.0.0.1:8181/system/console/ferrule");
    assertThat(WebEndpoint.of(Map.of("Address", "[::1]:80"), etc).map(WebEndpoint::address))
        .contains("[0:0:0:0:0:0:0:1]:80");
    assertThat(WebEndpoint.of(Map.of("address", "OFF"), etc)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"8181", ":8181", "127.0.0.1", "127.0.0.1:0", "127.0.0.1:65536", "gw:80"})
  void anAddressInDoubtIsRefused(String address) {
    assertThatThrownBy(() -> WebEndpoint.of(Map.of("address", address), etc))
        .hasMessageStartingWith("address: expected ADDRESS:PORT");
  }

  @Test
  void tlsThatCannotBeHadNeverBecomesPlainHttp() throws Exception {
    Files.writeString(etc.resolve("k.p12"), "not a key store");
    assertThatThrownBy(() -> WebEndpoint.of(Map.of("tls.keystor", "k.p12"), etc))
        .hasMessageStartingWith("tls.keystor: not known");
    assertThatThrownBy(() -> WebEndpoint.of(Map.of("tls.password", "hunter22"), etc))
        .hasMessageContaining("both or neither");
    assertThatThrownBy(
            () -> WebEndpoint.of(Map.of("tls.keystore", "k.p12", "tls.password", "hunter22"), etc))
        .hasMessage("tls.keystore: k.p12 is not a key store, or tls.password is wrong");
  }
}
