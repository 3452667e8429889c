package io.ferrule.runtime.framework;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.runtime.host.GatewayHome;
import io.ferrule.runtime.host.HostFiles;
import io.ferrule.runtime.host.Installation;
import io.ferrule.updater.framework.BundleFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BundleStoreTest {
  private final List<String> warnings = new ArrayList<>();
  @TempDir Path folder;
  private Installation installation;
  private GatewayHome home;

  @BeforeEach
  void install() throws IOException {
    installation = new Installation(folder.resolve("opt"));
    home = new GatewayHome(folder.resolve("home"));
    ship("1.0.0");
  }

  private void ship(String version) throws IOException {
    BundleJars.bundle(installation.bundles().resolve("driver.jar"), "driver", version, "shipped");
  }

  private void update(String version) throws IOException {
    boot()
        .keep(
            BundleFile.of(BundleJars.bundle(folder.resolve("new.jar"), "driver", version, "new")));
  }

  private BundleStore boot() throws IOException {
    BundleStore store = new BundleStore(installation, home, warnings::add);
    store.deleteObsolete();
    return store;
  }

  private String booted() throws IOException {
    BundleStore store = boot();
    assertThat(store.bundles()).hasSize(1);
    BundleFile file = store.bundles().iterator().next();
    return file.version() + (store.isUpdate(file) ? " kept" : " original");
  }

  @Test
  void theLastUpdateIsBootedWhateverItsVersion() throws IOException {
    update("2.0.0");
    update("0.9.0");

    assertThat(booted()).isEqualTo("0.9.0 kept");
    assertThat(HostFiles.list(home.updates())).hasSize(1);
    assertThat(warnings).isEmpty();
  }

  @Test
  void anUpgradeOfTheInstallationDropsAnUpdateThatItHasCaughtUpWith() throws IOException {
    update("1.1.0");
    ship("1.1.0");

    assertThat(booted()).isEqualTo("1.1.0 original");
    assertThat(home.updates()).isEmptyDirectory();
    assertThat(warnings).singleElement().asString().contains("driver 1.1.0 is dropped");
  }

  @Test
  void anUpdateThatIsNewerOutlivesAnUpgrade() throws IOException {
    update("2.0.0");
    ship("1.1.0");

    assertThat(booted()).isEqualTo("2.0.0 kept");
  }

  @Test
  void ofTwoUpdatesThatAPowerCutLeftTheLaterIsBootedWhateverTheClockSaid() throws IOException {
    update("3.0.0");
    Path earlier = HostFiles.list(home.updates()).get(0);
    byte[] content = Files.readAllBytes(earlier);
    ship("1.1.0");
    update("2.0.0");
    Files.setLastModifiedTime(HostFiles.list(home.updates()).get(0), FileTime.fromMillis(0));
    Files.write(earlier, content);

    assertThat(booted()).isEqualTo("2.0.0 kept");
    assertThat(earlier).doesNotExist();
  }

  @Test
  void aDamagedUpdateGivesWayToTheOriginal() throws IOException {
    update("2.0.0");
    Files.writeString(HostFiles.list(home.updates()).get(0), "torn");

    assertThat(booted()).isEqualTo("1.0.0 original");
    assertThat(warnings).singleElement().asString().contains("is left out");
  }

  @Test
  void whatAPowerCutLeftHalfWrittenIsDeleted() throws IOException {
    update("2.0.0");
    Path partial = Files.writeString(home.updates().resolve(".driver@1.jar.part"), "PK");

    assertThat(booted()).isEqualTo("2.0.0 kept");
    assertThat(partial).doesNotExist();
  }

  @Test
  void aBundleInTheHomeStandsInForTheShippedOne() throws IOException {
    BundleJars.bundle(home.bundles().resolve("any-name.jar"), "driver", "0.5.0", "mine");

    assertThat(booted()).isEqualTo("0.5.0 original");
    assertThat(warnings)
        .singleElement()
        .asString()
        .contains("any-name.jar is used in place of the newer driver 1.0.0");
  }
}
