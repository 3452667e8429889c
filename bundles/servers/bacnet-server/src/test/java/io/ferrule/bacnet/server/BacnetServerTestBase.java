package io.ferrule.bacnet.server;

import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test a rig with the air handler {@code ahu}, not yet started. */
abstract class BacnetServerTestBase {
  BacnetServerRig rig;

  @BeforeEach
  void makeRig(@TempDir Path folder) {
    rig = new BacnetServerRig(folder).withUnit("ahu");
  }
}
