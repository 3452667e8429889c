package io.ferrule.config.sync;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.config.files.EtcFiles;
import io.ferrule.config.files.FileEdits;
import io.ferrule.config.files.HomeFolders;
import io.ferrule.config.model.ConfigId;
import io.ferrule.config.support.FileContent;
import io.ferrule.config.testing.TestHome;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KarafSyncTest {
  private static final String FIELD = "io.ferrule.port~field";

  private final FakeConfigAdmin admin = new FakeConfigAdmin();
  private TestHome site;
  private HomeFolders home;
  private EtcFiles etc;

  @BeforeEach
  void makeKarafsFolder(@TempDir Path folder) throws IOException {
    site = new TestHome(folder).write("org.apache.karaf.shell.cfg", "not \\", "ours");
    home = new HomeFolders(site.home.etc(), site.home.data(), true);
    etc = new EtcFiles(home);
  }

  private Map<String, Map<String, String>> keys(boolean saves) throws IOException {
    etc.read();
    return new KarafSync(home, etc, admin.admin(), saves)
        .sources().stream()
            .collect(Collectors.toMap(source -> source.id().name(), source -> source.keys().map()));
  }

  private void install(String pid, String file, String key, String value) {
    admin.store.put(
        pid,
        Map.of(key, value, "felix.fileinstall.filename", site.cfgFile(file).toUri().toString()));
  }

  @Test
  void aFileMeansWhatItMeansOnFelixWhateverFileInstallMakesOfIt() throws IOException {
    site.cfg("port-field", "baud = 9600 # as the meter");
    install(FIELD, "port-field", "baud", "9600 # as the meter");
    assertThat(keys(true)).isEqualTo(Map.of("field", Map.of("baud", "9600")));
  }

  @Test
  void whereKarafSavesNothingConfigAdminLeads() throws IOException {
    site.cfg("port-field", "baud = 9600");
    install(FIELD, "port-field", "baud", "1200");
    assertThat(keys(false)).isEqualTo(Map.of("field", Map.of("baud", "1200")));
  }

  @Test
  void aConfigurationWithoutAFileRunsByItsKeyName() throws IOException {
    admin.store.put("io.ferrule.port.1", Map.of("name", "extra", "baud", 300));
    assertThat(keys(true)).isEqualTo(Map.of("extra", Map.of("baud", "300")));
  }

  @Test
  void aFileWhoseNameKarafMadeUpIsRenamedButOverwritesNone() throws IOException {
    site.cfg("port-7900287545", "name = extra", "baud = 300")
        .cfg("port-1234567890", "name = field")
        .cfg("port-field", "baud = 1");
    install("io.ferrule.port.1", "port-7900287545", "name", "extra");
    install("io.ferrule.port.2", "port-1234567890", "name", "field");
    assertThat(keys(true))
        .containsOnlyKeys("extra", "field", "1234567890")
        .containsEntry("extra", Map.of("baud", "300"))
        .containsEntry("field", Map.of("baud", "1"));
    assertThat(admin.store).containsOnlyKeys("io.ferrule.port.2");
  }

  @Test
  void aConfigurationWithoutAFileGivesWayToTheFileThatIsSavedForIt() throws IOException {
    admin.store.put("io.ferrule.port.1", Map.of("name", "extra"));
    admin.store.put("io.ferrule.port.2", Map.of("name", "other"));
    admin
        .admin()
        .deleteSupersededBy(
            new FileEdits(
                Map.of(
                    new ConfigId(TestHome.PORT, "extra"), Optional.of(FileContent.of(new byte[1]))),
                Map.of()),
            home);
    assertThat(admin.store).containsOnlyKeys("io.ferrule.port.2");
  }

  @Test
  void whetherFileInstallSavesIsReadAsItReadsIt() {
    String key = "felix.fileinstall.enableConfigSave";
    String older = "felix.fileinstall.disableConfigSave";
    assertThat(KarafSync.savesBy(Map.<String, String>of()::get)).isTrue();
    assertThat(KarafSync.savesBy(Map.of(key, "FALSE")::get)).isFalse();
    assertThat(KarafSync.savesBy(Map.of(older, "false")::get)).isFalse();
    assertThat(KarafSync.savesBy(Map.of(key, "True", older, "false")::get)).isTrue();
  }
}
