package io.ferrule.exam;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URL;
import java.util.Base64;

/** Requests to the web console. An answer is the status, a space and the body. */
final class WebConsoleClient {
  private WebConsoleClient() {}

  static String get(String path, String login) throws IOException {
    return answer(open(path, login));
  }

  static String post(String path, String login, String json) throws IOException {
    HttpURLConnection connection = open(path, login);
    connection.setRequestProperty("Content-Type", "application/json");
    connection.setDoOutput(true);
    connection.getOutputStream().write(json.getBytes(UTF_8));
    return answer(connection);
  }

  private static HttpURLConnection open(String path, String login) throws IOException {
    HttpURLConnection connection =
        (HttpURLConnection)
            new URL("http://127.0.0.1:8181/system/console/" + path).openConnection();
    connection.setRequestProperty(
        "Authorization", "Basic " + Base64.getEncoder().encodeToString(login.getBytes(UTF_8)));
    return connection;
  }

  private static String answer(HttpURLConnection connection) throws IOException {
    int status = connection.getResponseCode();
    try (InputStream body =
        status == 200 ? connection.getInputStream() : connection.getErrorStream()) {
      return status + " " + (body == null ? "" : new String(body.readAllBytes(), UTF_8));
    }
  }
}
