package io.ferrule.itests;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The threads, descriptors, class loaders and heap of a JVM after a full garbage collection. */
public record JvmFootprint(long threads, long descriptors, long classLoaders, long heapKib) {
  private static final Pattern LOADERS =
      Pattern.compile("(?m)(\\d+) +\\d+ +\\S+BundleWiringImpl\\$BundleClassLoader$");
  private static final Pattern TOTAL = Pattern.compile("(?m)^Total +\\d+ +(\\d+)");

  public static JvmFootprint of(long pid) throws IOException {
    String jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd").toString();
    String histogram = Program.run(jcmd, "" + pid, "GC.class_histogram").succeeded().output();
    return new JvmFootprint(
        entries("/proc/" + pid + "/task"),
        entries("/proc/" + pid + "/fd"),
        number(LOADERS, histogram),
        number(TOTAL, histogram) / 1024);
  }

  public boolean isWithin(JvmFootprint before) {
    return threads <= before.threads
        && descriptors <= before.descriptors
        && classLoaders <= before.classLoaders;
  }

  private static long entries(String folder) throws IOException {
    try (Stream<Path> all = Files.list(Path.of(folder))) {
      return all.count();
    }
  }

  private static long number(Pattern pattern, String histogram) {
    Matcher matcher = pattern.matcher(histogram);
    if (!matcher.find()) {
      throw new AssertionError("No " + pattern + " in:\n" + histogram);
    }
    return Long.parseLong(matcher.group(1));
  }
}
