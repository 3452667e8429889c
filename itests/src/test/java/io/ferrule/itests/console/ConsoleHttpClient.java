package io.ferrule.itests.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import io.ferrule.itests.Gateway;
import io.ferrule.itests.Program;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Base64;
import java.util.List;
import java.util.Map;

/** A script that uses the web console. Paths start below {@code /system/console/}. */
record ConsoleHttpClient(HttpClient http, String site, String login) {
  private static final HttpClient PLAIN =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  static ConsoleHttpClient of(Gateway gateway, int port) {
    return new ConsoleHttpClient(PLAIN, "http://127.0.0.1:" + port, "admin:" + password(gateway));
  }

  static String password(Gateway gateway) {
    return gateway.read("etc/console.password").strip();
  }

  /** With no login at all, if it is empty. */
  ConsoleHttpClient as(String other) {
    return new ConsoleHttpClient(http, site, other);
  }

  HttpResponse<String> get(String path, String... headers) {
    return send(http, request(path, headers));
  }

  JsonElement json(String route) {
    return JsonParser.parseString(get("ferrule/" + route).body());
  }

  HttpResponse<String> post(String route, Map<String, ?> body, String... headers) {
    byte[] bytes = new Gson().toJson(body).getBytes(UTF_8);
    return post("ferrule/" + route, "application/json", bytes, headers);
  }

  HttpResponse<String> apply(Map<String, ?> change) {
    return post("apply.json", Map.of("changes", List.of(change)));
  }

  /** A server that refuses a body unread may hang up, so no other request shares the connection. */
  HttpResponse<String> post(String path, String type, byte[] body, String... headers) {
    return send(
        HttpClient.newBuilder().version(http.version()).sslContext(http.sslContext()).build(),
        request(path, headers)
            .header("Content-Type", type)
            .POST(HttpRequest.BodyPublishers.ofByteArray(body)));
  }

  private HttpRequest.Builder request(String path, String... headers) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(site + "/system/console/" + path))
            .timeout(Program.PATIENCE);
    if (!login.isEmpty()) {
      String encoded = Base64.getEncoder().encodeToString(login.getBytes(UTF_8));
      request.header("Authorization", "Basic " + encoded);
    }
    return headers.length == 0 ? request : request.headers(headers);
  }

  private static HttpResponse<String> send(HttpClient through, HttpRequest.Builder request) {
    try {
      return through.send(request.build(), HttpResponse.BodyHandlers.ofString(UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new AssertionError(e);
    }
  }
}
