package io.ferrule.internal.state;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HomeFolderTest {
  private static final Map<String, String> STOCK_FELIX = Map.of();
  private static final Map<String, String> KARAF =
      Map.of("karaf.etc", "/k/etc", "karaf.data", "/k/data");
  private static final Map<String, String> NAMED =
      Map.of("ferrule.home", "/site", "karaf.etc", "/k/etc", "karaf.data", "/k/data");

  @Test
  void aStockFelixHasItsHomeInTheWorkingFolder() {
    Path home = Path.of(System.getProperty("user.dir"), "ferrule");
    assertThat(HomeFolder.etc(STOCK_FELIX::get)).isEqualTo(home.resolve("etc"));
    assertThat(HomeFolder.data(STOCK_FELIX::get)).isEqualTo(home.resolve("data"));
    assertThat(HomeFolder.of(Map.of("ferrule.home", " ")::get)).contains(home);
  }

  @Test
  void karafUsesItsOwnFoldersUnlessAHomeIsNamed() {
    assertThat(HomeFolder.etc(KARAF::get)).isEqualTo(Path.of("/k/etc"));
    assertThat(HomeFolder.data(KARAF::get)).isEqualTo(Path.of("/k/data/ferrule"));
    assertThat(HomeFolder.etc(NAMED::get)).isEqualTo(Path.of("/site/etc"));
    assertThat(HomeFolder.data(NAMED::get)).isEqualTo(Path.of("/site/data"));
  }

  @Test
  void filesInTheCacheStayInUseOnlyWhileNoHomeIsNamed(@TempDir Path cache) {
    assertThat(HomeFolder.staysInCache(STOCK_FELIX::get, cache)).isTrue();
    assertThat(HomeFolder.staysInCache(STOCK_FELIX::get, cache.resolve("none"))).isFalse();
    assertThat(HomeFolder.staysInCache(NAMED::get, cache)).isFalse();
    assertThat(HomeFolder.staysInCache(KARAF::get, cache)).isFalse();
  }
}
