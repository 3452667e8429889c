package io.ferrule.bacnet.server;

import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test a rig with the air handler {@code ahu}, not yet started. */
abstract class RigTest {
  Rig rig;

  @BeforeEach
  void makeRig(@TempDir Path folder) {
    rig = new Rig(folder).withUnit("ahu");
  }
}
