package io.ferrule.exam;

import static org.ops4j.pax.exam.CoreOptions.bundle;
import static org.ops4j.pax.exam.CoreOptions.frameworkProperty;
import static org.ops4j.pax.exam.CoreOptions.junitBundles;
import static org.ops4j.pax.exam.CoreOptions.systemProperty;

import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import javax.inject.Inject;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.ops4j.pax.exam.Configuration;
import org.ops4j.pax.exam.ExamFactory;
import org.ops4j.pax.exam.Option;
import org.ops4j.pax.exam.junit.PaxExam;
import org.ops4j.pax.exam.nat.internal.NativeTestContainerFactory;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.service.cm.ConfigurationAdmin;

/** The distribution's bundles in a bare Felix, configured through Config Admin alone. */
@RunWith(PaxExam.class)
@ExamFactory(NativeTestContainerFactory.class)
public class FelixIT {
  private static final String PROFILE = "exam.profile";

  @Inject private BundleContext context;
  @Inject private ConfigurationAdmin admin;

  @Configuration
  public Option[] configuration() throws IOException {
    Path profile = BuildOutput.chillerHome();
    Path home = Files.createTempDirectory(BuildOutput.target(), "felix");
    Files.move(
        profile.resolve("etc/tables"),
        Files.createDirectory(home.resolve("etc")).resolve("tables"));
    List<Option> options = new ArrayList<>();
    options.add(frameworkProperty("ferrule.home").value(home.toString()));
    options.add(frameworkProperty(PROFILE).value(profile.toString()));
    options.add(systemProperty("org.ops4j.pax.logging.DefaultServiceLog.level").value("INFO"));
    options.add(junitBundles());
    List<Path> jars =
        new ArrayList<>(BuildOutput.files(BuildOutput.distribution().resolve("bundles"), ".jar"));
    jars.removeIf(
        jar ->
            jar.getFileName()
                .toString()
                .matches(".*(logback|http|console|web|health|fileupload|gogo|shell).*"));
    for (Path jar : BuildOutput.files(BuildOutput.distribution().resolve("lib"), ".jar")) {
      if (jar.getFileName().toString().startsWith("org.osgi.")) {
        jars.add(jar);
      }
    }
    jars.forEach(jar -> options.add(bundle(jar.toUri().toString())));
    return options.toArray(Option[]::new);
  }

  @Test
  public void aMasterCommandsTheChillerAndMissesNoReplyAcrossSwaps() throws Exception {
    for (Path file : BuildOutput.files(Path.of(context.getProperty(PROFILE)), ".cfg")) {
      String[] pidAndName = file.getFileName().toString().replace(".cfg", "").split("-", 2);
      Properties keys = new Properties();
      try (Reader in = Files.newBufferedReader(file)) {
        keys.load(in);
      }
      ChillerScenario.configure(admin, pidAndName[0], pidAndName[1], keys);
    }
    ChillerScenario.awaitTimeoutBit(1, true);
    ChillerScenario.startPlant(admin);

    ChillerScenario.readAndCommand();
    ChillerScenario.swapWhilePolling(context, Bundle::update);
    new ProtocolsScenario(context, Bundle::update)
        .run(admin, Path.of(context.getProperty("ferrule.home"), "etc"));
  }
}
