package io.ferrule.config.sync;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.config.files.EtcFiles;
import io.ferrule.config.files.FolderScanner;
import io.ferrule.config.model.ConfigSource;
import io.ferrule.config.testing.TestHome;
import io.ferrule.internal.file.SafeFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TwoWaySyncTest {
  private static final String FIELD = "io.ferrule.port~field";

  private final FakeConfigAdmin admin = new FakeConfigAdmin();
  private TestHome site;
  private EtcFiles etc;
  private ConfigSync sync;

  @BeforeEach
  void startWithOnePort(@TempDir Path folder) throws IOException {
    site = new TestHome(folder).cfg("port-field", "# roof", "device = /dev/a");
    restart("first");
  }

  private List<ConfigSource> restart(String session) throws IOException {
    etc = new EtcFiles(site.home);
    sync = new TwoWaySync(site.home, etc, admin.admin(), session, pid -> false);
    return sync();
  }

  private List<ConfigSource> sync() throws IOException {
    etc.cfgs().scan(0);
    etc.cfgs().scan(FolderScanner.DELETION_NANOS);
    return sync.sources();
  }

  @Test
  void filesReachConfigAdminAndTheirDeletionToo() throws IOException {
    assertThat(admin.store).isEqualTo(Map.of(FIELD, Map.of("name", "field", "device", "/dev/a")));
    site.write("org.example.web.cfg", "port = 80");
    Files.delete(site.cfgFile("port-field"));
    sync();
    assertThat(admin.store).isEqualTo(Map.of("org.example.web", Map.of("port", "80")));
  }

  @Test
  void aChangeInConfigAdminReachesTheFileAndKeepsItsComments() throws IOException {
    admin.store.put(FIELD, Map.of("device", "/dev/a", "baud", 19200, "service.pid", FIELD));
    sync();
    assertThat(site.cfgFile("port-field")).hasContent("# roof\ndevice = /dev/a\nbaud = 19200");
    admin.store.remove(FIELD);
    assertThat(sync()).isEmpty();
    assertThat(site.files()).isEmpty();
  }

  @Test
  void aFactoryConfigurationGetsAFileByItsKeyName() throws IOException {
    admin.store.put("io.ferrule.meter.1", Map.of("name", "m1", "password", "x"));
    admin.store.put("org.example.other.1", Map.of("name", "theirs"));
    sync();
    assertThat(site.files())
        .containsOnlyKeys("io.ferrule.port-field.cfg", "io.ferrule.meter-m1.cfg");
    assertThat(Files.getPosixFilePermissions(site.cfgFile("meter-m1")))
        .isEqualTo(PosixFilePermissions.fromString("rw-------"));

    admin.store.put("io.ferrule.meter.1", Map.of("name", "m2", "unit", "2"));
    sync();
    assertThat(site.files())
        .containsOnlyKeys("io.ferrule.port-field.cfg", "io.ferrule.meter-m2.cfg");
  }

  @ParameterizedTest
  @CsvSource({"'', name: missing", "../../x, name: expected up to 64", "field, is taken"})
  void aNameThatIsNoUseIsRefusedAndMakesNoFile(String name, String cause) throws IOException {
    Map<String, String> before = site.files();
    admin.store.put("io.ferrule.port.1", Map.of("name", name, "device", "/dev/z"));
    assertThat(sync())
        .flatMap(ConfigSource::faults)
        .singleElement()
        .asString()
        .startsWith("configuration io.ferrule.port.1: ")
        .contains(cause);
    assertThat(site.files()).isEqualTo(before);
  }

  @Test
  void aReadOnlyConfigurationHoldsUpNeitherItsFileNorAnother() throws IOException {
    admin.readOnly.add(FIELD);
    site.cfg("port-field", "device = /dev/bb").cfg("port-other", "device = /dev/c");
    assertThat(sync())
        .map(source -> source.keys().map().get("device"))
        .containsExactlyInAnyOrder("/dev/bb", "/dev/c");
    assertThat(admin.store.get(FIELD)).containsEntry("device", "/dev/a");

    admin.readOnly.clear();
    sync();
    assertThat(admin.store.get(FIELD)).containsEntry("device", "/dev/bb");
  }

  @Test
  void aLostStoreOfConfigAdminDeletesNoFile() throws IOException {
    admin.store.clear();
    assertThat(restart("second")).hasSize(1);
    assertThat(admin.store).containsKey(FIELD);
  }

  @Test
  void aFileThatWasDeletedWhileStoppedStaysDeleted() throws IOException {
    Files.delete(site.cfgFile("port-field"));
    assertThat(restart("second")).isEmpty();
    assertThat(admin.store).isEmpty();
  }

  /** Felix ignores a failure to delete from its store, and a power cut can undo a deletion. */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aDeletionThatConfigAdminsStoreMissedBringsNoFileBack(boolean ofTheFile) throws IOException {
    Map<String, Map<String, Object>> onDisk = Map.copyOf(admin.store);
    if (ofTheFile) {
      Files.delete(site.cfgFile("port-field"));
    } else {
      admin.store.remove(FIELD);
    }
    assertThat(sync()).isEmpty();
    sync();
    for (String session : List.of("second", "third")) {
      admin.store.putAll(onDisk);
      assertThat(restart(session)).isEmpty();
      assertThat(site.files()).isEmpty();
      assertThat(admin.store).isEmpty();
    }
  }

  @Test
  void aDeletionThatConfigAdminRefusedBringsNoOlderFileBack() throws IOException {
    admin.readOnly.add(FIELD);
    Files.delete(site.cfgFile("port-field"));
    assertThat(sync()).isEmpty();
    admin.readOnly.clear();
    admin.store.put(FIELD, Map.of("device", "/dev/older"));
    assertThat(restart("second")).isEmpty();
    assertThat(site.files()).isEmpty();
  }

  @Test
  void whatWasDeletedCanBeMadeAgainInConfigAdmin() throws IOException {
    site.write("org.example.web.cfg", "port = 80");
    sync();
    Map<String, Map<String, Object>> before = Map.copyOf(admin.store);
    Files.delete(site.cfgFile("port-field"));
    Files.delete(site.home.etc().resolve("org.example.web.cfg"));
    sync();
    admin.store.putAll(before);
    sync();
    restart("second");
    assertThat(site.files()).containsOnlyKeys("io.ferrule.port-field.cfg");
    assertThat(admin.store).isEqualTo(before);
  }

  @Test
  void aDeletionIsForgottenOnceAStartHasShownThatItLasted() throws IOException {
    Files.delete(site.cfgFile("port-field"));
    sync();
    restart("second");
    admin.store.put(FIELD, Map.of("device", "/dev/new"));
    assertThat(restart("third")).hasSize(1);
  }

  @Test
  void anUnreadableFileIsNeitherCopiedNorOverwritten() throws IOException {
    site.cfg("port-field", "device /dev/b");
    sync();
    assertThat(sync()).flatMap(ConfigSource::faults).hasSize(1);
    assertThat(admin.store.get(FIELD)).containsEntry("device", "/dev/a");
    assertThat(site.cfgFile("port-field")).hasContent("device /dev/b");
  }

  @Test
  void aChangeThatCannotBeSavedCountsAndIsSavedLater() throws IOException {
    Path inTheWay =
        Files.createDirectories(SafeFile.draftOf(site.cfgFile("port-field")).resolve("x"));
    admin.store.put(FIELD, Map.of("device", "/dev/b"));
    sync();
    assertThat(restart("second").get(0).keys().map()).isEqualTo(Map.of("device", "/dev/b"));
    assertThat(site.cfgFile("port-field")).hasContent("# roof\ndevice = /dev/a");
    Files.delete(inTheWay);
    sync();
    assertThat(site.cfgFile("port-field")).hasContent("# roof\ndevice = /dev/b");
  }
}
