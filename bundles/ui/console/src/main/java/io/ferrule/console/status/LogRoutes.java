package io.ferrule.console.status;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ferrule.console.http.HttpReply;
import io.ferrule.console.http.HttpStatusException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The route that shows the end of the log file: the launcher's, or Karaf's. */
public final class LogRoutes {
  static final int MAX_BYTES = 256 << 10;
  static final int MAX_ENTRIES = 1000;

  /** Karaf puts the thread, the logger and the bundle between the level and the message. */
  private static final Pattern FIRST_LINE =
      Pattern.compile(
          "(\\d{4}-\\d\\d-\\d\\d)[ T](\\d\\d:\\d\\d:\\d\\d)[.,](\\d{3})\\S*+ (?:\\| )?"
              + "(TRACE|DEBUG|INFO|WARN|ERROR) ++(?:\\|[^|]*+\\|[^|]*+\\|[^|]*+\\| )?(.*)",
          Pattern.DOTALL);

  private final Function<String, @Nullable String> property;

  /** {@code property} gives a system property. */
  public LogRoutes(Function<String, @Nullable String> property) {
    this.property = property;
  }

  /**
   * One message, with its stack trace if it has one.
   *
   * @param time by the gateway's clock and time zone
   * @param level empty for a line in another format
   */
  record LogEntry(String time, String level, String message) {}

  record LogTail(String file, List<LogEntry> entries) {}

  public HttpReply tail() throws HttpStatusException {
    String own = property.apply("ferrule.logs");
    String karaf = property.apply("karaf.log");
    if (own != null) {
      return tail(Path.of(own, "ferrule.log"), Optional.of(Path.of(own, "ferrule.1.log")));
    } else if (karaf != null) {
      return tail(Path.of(karaf, "karaf.log"), Optional.empty());
    }
    throw new HttpStatusException(404, "this framework has no log file that Ferrule knows");
  }

  /** The file before the current one fills the page just after the log has rolled over. */
  private static HttpReply tail(Path current, Optional<Path> previous) throws HttpStatusException {
    if (!Files.isRegularFile(current)) {
      throw new HttpStatusException(404, "there is no log file " + current);
    }
    try {
      long room = MAX_BYTES - Files.size(current);
      String older =
          room > 0 && previous.filter(Files::isRegularFile).isPresent()
              ? end(previous.get(), room)
              : "";
      List<LogEntry> entries = entries(older + end(current, MAX_BYTES));
      return HttpReply.json(
          new LogTail(
              current.toString(),
              entries.subList(Math.max(0, entries.size() - MAX_ENTRIES), entries.size())));
    } catch (IOException e) {
      throw new HttpStatusException(503, "cannot read the log: " + e.getMessage());
    }
  }

  /** The whole lines among a file's last bytes. */
  private static String end(Path file, long most) throws IOException {
    try (RandomAccessFile in = new RandomAccessFile(file.toFile(), "r")) {
      long length = in.length();
      byte[] bytes = new byte[(int) Math.min(length, most)];
      in.seek(length - bytes.length);
      in.readFully(bytes);
      String text = new String(bytes, UTF_8);
      return text.substring(length > most ? text.indexOf('\n') + 1 : 0, text.lastIndexOf('\n') + 1);
    }
  }

  private static List<LogEntry> entries(String text) {
    List<LogEntry> entries = new ArrayList<>();
    List<String> lines = text.lines().toList();
    int next = 0;
    while (next < lines.size()) {
      String line = lines.get(next++);
      Matcher first = FIRST_LINE.matcher(line);
      if (!first.matches()) {
        entries.add(new LogEntry("", "", line));
        continue;
      }
      StringBuilder message = new StringBuilder(first.group(5));
      while (next < lines.size() && !FIRST_LINE.matcher(lines.get(next)).matches()) {
        message.append('\n').append(lines.get(next++));
      }
      String time = first.group(1) + " " + first.group(2) + "." + first.group(3);
      entries.add(new LogEntry(time, first.group(4).toLowerCase(Locale.ROOT), message.toString()));
    }
    return entries;
  }
}
