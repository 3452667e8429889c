package io.ferrule.itests.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.ferrule.itests.BundleBuilder;
import io.ferrule.itests.Gateway;
import io.ferrule.itests.Program;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A home on a small file system of its own, which fills up. */
class FullDiskIT {
  @TempDir Path folder;

  @Test
  void changesAreRefusedWholeAndTheGatewayRunsOnAndBoots() throws IOException {
    Files.write(folder.resolve("many.zip"), HandwrittenExports.ofPorts(100, folder + "/imported"));

    assertThat(run("before"))
        .containsPattern("(?m)^update: .*disk.*nothing was changed")
        .containsPattern("(?m)^import: .*nothing was changed.*No space left on device")
        .containsPattern("(?m)^save: .*nothing was changed.*No space left on device")
        .contains("update: exit 1", "import: exit 1", "save: exit 1")
        .containsPattern("(?m)^before: device +gas +cm4 .*(absent|not asked yet)")
        .containsPattern("(?m)^after: device +gas +cm4 .*(absent|not asked yet)")
        .contains("check: ")
        .doesNotContain("no running bundle", "Kept update", "check: exit", "left out")
        .contains("is full; changes and logs may not be saved", "files: unchanged");
  }

  @Test
  void anUpdateDuringWhichTheDiskFillsIsTakenBackAndHindersNoLaterOne() {
    for (int version = 1; version <= 3; version++) {
      driver(version).saveAs(folder.resolve(version + ".jar"));
    }
    driver(9).header("Service-Component", "absent.xml").saveAs(folder.resolve("broken.jar"));

    String output = run("during");

    for (String label : List.of("broken", "unsaved", "half-copied", "copied")) {
      assertThat(output)
          .contains(label + ": Version 1.0.0 is back and running", label + ": exit 1")
          .containsPattern("(?m)^" + label + ": .*Active.*io.ferrule.cm4 \\(1.0.0\\)")
          .containsPattern("(?m)^" + label + ": device +gas +cm4 .*(absent|not asked yet)");
    }
    assertThat(output)
        .containsPattern("(?m)^unsaved: .*cannot be saved.*No space left on device")
        .containsPattern("(?m)^half-copied: .*No space left on device")
        .contains("later: Updated io.ferrule.cm4 from 1.0.0 to 3.0.0")
        .contains("Kept update: io.ferrule.cm4 3.0.0", "files: unchanged");
  }

  private BundleBuilder driver(int version) {
    return BundleBuilder.copyOf(Gateway.bundle("cm4"), folder)
        .header("Bundle-Version", version + ".0.0")
        .header("Bundle-Activator", DiskFillerBundle.class.getName())
        .header("DynamicImport-Package", "org.osgi.framework")
        .with(DiskFillerBundle.class);
  }

  private String run(String when) {
    assumeTrue(Program.run("unshare", "-rm", "true").exit() == 0, "needs a mount namespace");
    String script = Gateway.ROOT.resolve("itests/src/test/sh/full-disk.sh").toString();
    return Program.run("unshare", "-rm", "sh", script, "" + Gateway.DISTRIBUTION, "" + folder, when)
        .succeeded()
        .output();
  }
}
