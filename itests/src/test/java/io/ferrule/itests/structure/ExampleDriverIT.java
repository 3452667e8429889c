package io.ferrule.itests.structure;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.itests.FreePort;
import io.ferrule.itests.Gateway;
import io.ferrule.itests.Mbpoll;
import io.ferrule.itests.Program;
import io.ferrule.testkit.Pty;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A driver that the distribution has never heard of works once its jar is in the home. */
class ExampleDriverIT {
  @RegisterExtension static final Gateway GATEWAY = new Gateway();

  @Test
  void aMasterReadsAndWritesThroughTheExampleDriver() throws IOException {
    Path bundles = Files.createDirectories(GATEWAY.home().resolve("bundles"));
    try (DirectoryStream<Path> jars =
        Files.newDirectoryStream(Gateway.ROOT.resolve("examples/textbox/target"), "*.jar")) {
      Files.copy(jars.iterator().next(), bundles.resolve("textbox.jar"));
    }
    int port = FreePort.next();
    try (Pty box = new Pty()) {
      GATEWAY
          .configure("io.ferrule.port-field", "device = " + box.path())
          .configure("io.ferrule.port-scada", "device = listen://127.0.0.1:" + port)
          .configure(
              "io.ferrule.example.textbox-box",
              "port = field",
              "table = box.csv",
              "interval = demand",
              "timeout = 8s")
          .table("box.csv", "name,address,type,scale,unit,access", "supply,3,int16,0.1,°C,rw")
          .configure("io.ferrule.modbus.slave-scada", "port = scada", "table = scada.csv")
          .table("scada.csv", "point,address,type,access", "box/supply,holding:0,float32,rw")
          .start()
          .awaitLog(box.path().toString());

      CompletableFuture<List<Float>> read =
          CompletableFuture.supplyAsync(() -> Mbpoll.tcp(port).floats(0, 1));
      answer(box, "R3\r", "3=215\r");
      assertThat(read).succeedsWithin(Program.PATIENCE).isEqualTo(List.of(21.5f));

      CompletableFuture<Void> write =
          CompletableFuture.runAsync(() -> Mbpoll.tcp(port).writeFloat(0, 20));
      answer(box, "W3=200\r", "3!\r");
      assertThat(write).succeedsWithin(Program.PATIENCE);
    }
  }

  /** With another version, the build would test the example against jars from somewhere else. */
  @Test
  void theShippedExampleBuildsAgainstThisVersion() {
    String version =
        Program.run(Gateway.DISTRIBUTION.resolve("bin/ferrule").toString(), "--version")
            .succeeded()
            .output()
            .replace("Ferrule", "")
            .strip();
    Path example = Gateway.DISTRIBUTION.resolve("examples/textbox");

    assertThat(example.resolve("pom.xml")).content().contains("<ferrule.version>" + version + "<");
    assertThat(example).isDirectoryRecursivelyContaining("glob:**/TextBoxComponent.java");
  }

  private static void answer(Pty box, String request, String reply) {
    assertThat(new String(box.read(request.length()), US_ASCII)).isEqualTo(request);
    box.write(reply.getBytes(US_ASCII));
  }
}
