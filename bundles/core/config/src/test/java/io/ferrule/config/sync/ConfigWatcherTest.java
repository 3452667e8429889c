package io.ferrule.config.sync;

import static org.awaitility.Awaitility.await;

import io.ferrule.config.files.EtcFiles;
import io.ferrule.config.model.ConfigSource;
import io.ferrule.config.testing.TestHome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Changes for which the operating system gives no event. */
class ConfigWatcherTest {
  @TempDir Path folder;
  private final FakeConfigAdmin admin = new FakeConfigAdmin();
  private TestHome site;
  private Path linked;
  private ConfigWatcher watcher;
  private volatile List<ConfigSource> latest = List.of();

  @BeforeEach
  void watchALinkedFile() throws IOException {
    site = new TestHome(folder.resolve("home")).table("a.csv", "a");
    linked = Files.writeString(folder.resolve("elsewhere"), "device = /dev/a");
    Files.createSymbolicLink(site.cfgFile("port-field"), linked);
    EtcFiles etc = new EtcFiles(site.home);
    ConfigSync sync = new TwoWaySync(site.home, etc, admin.admin(), "only", pid -> false);
    watcher =
        new ConfigWatcher(site.home, etc, admin.admin(), sync, seen -> latest = seen.sources());
    watcher.start();
    awaitDevice("/dev/a");
  }

  @AfterEach
  void stop() {
    watcher.close();
  }

  /** For less than the minute after which everything is scanned in any case. */
  private void awaitDevice(String device) {
    await()
        .atMost(Duration.ofSeconds(40))
        .until(() -> latest.stream().anyMatch(it -> it.keys().map().containsValue(device)));
  }

  @Test
  void anEditBehindALinkIsTaken() throws IOException {
    Files.writeString(linked, "device = /dev/b");
    awaitDevice("/dev/b");
  }

  @Test
  void aFolderThatIsPutInThePlaceOfEtcIsTaken() throws IOException {
    TestHome other = new TestHome(folder.resolve("other")).cfg("port-new", "device = /dev/c");
    Files.move(site.home.etc(), folder.resolve("old"));
    Files.move(other.home.etc(), site.home.etc());
    awaitDevice("/dev/c");
  }

  @Test
  void aChangeInConfigAdminIsTaken() {
    admin.store.put("io.ferrule.port~field", Map.of("device", "/dev/d"));
    watcher.rereadConfigAdmin();
    awaitDevice("/dev/d");
  }
}
