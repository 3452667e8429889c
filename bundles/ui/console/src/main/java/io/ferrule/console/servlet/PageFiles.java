package io.ferrule.console.servlet;

import io.ferrule.console.http.HttpReply;
import io.ferrule.console.http.HttpStatusException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Serves the console's static files, libraries and manual. They contain no site data. */
final class PageFiles {
  static final String PREFIX = "pages/";

  private static final Pattern NAME =
      Pattern.compile("pages/(?:[\\w-]++/){0,3}[\\w-]++(?:\\.min|\\.esm)?\\.(js|css|svg|md|png)");
  private static final Map<String, String> TYPES =
      Map.of(
          "js",
          "text/javascript; charset=utf-8",
          "css",
          "text/css; charset=utf-8",
          "svg",
          "image/svg+xml; charset=utf-8",
          "md",
          "text/plain; charset=utf-8",
          "png",
          "image/png");

  private PageFiles() {}

  static String index(String root) throws IOException {
    return new String(read(PREFIX + "index.html"), StandardCharsets.UTF_8)
        .replace("@ROOT@", root.replaceAll("[^\\w/.~%-]", ""));
  }

  static HttpReply file(String path) throws HttpStatusException, IOException {
    Matcher name = NAME.matcher(path);
    if (!name.matches() || PageFiles.class.getResource("/" + path) == null) {
      throw HttpStatusException.missing("file", path);
    }
    byte[] bytes = read(path);
    return new HttpReply(
        200, Objects.requireNonNull(TYPES.get(name.group(1))), "", o -> o.write(bytes));
  }

  private static byte[] read(String path) throws IOException {
    try (InputStream in = PageFiles.class.getResourceAsStream("/" + path)) {
      if (in == null) {
        throw new IOException(path + " is missing from the bundle");
      }
      return in.readAllBytes();
    }
  }
}
