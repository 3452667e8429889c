package io.ferrule.console.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonIOException;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonPrimitive;
import com.google.gson.JsonSerializer;
import com.google.gson.Strictness;
import com.google.gson.stream.JsonReader;
import java.io.BufferedWriter;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.time.Duration;
import java.time.Instant;
import java.util.Locale;
import java.util.Optional;

/**
 * Reads and writes JSON. Durations are written in milliseconds, times in ISO 8601, and enum
 * constants in lower case. The names of record components are the JSON field names, so they must
 * not change.
 */
public final class JsonCodec {
  /**
   * A JSON value of two bytes takes about a hundred once parsed, so a limit on the body's size is
   * not enough.
   */
  private static final int MAX_TOKENS = 10_000;

  private static final Gson GSON =
      new GsonBuilder()
          .setStrictness(Strictness.STRICT)
          .serializeNulls()
          .registerTypeAdapter(
              Optional.class,
              (JsonSerializer<Optional<?>>) (it, type, json) -> json.serialize(it.orElse(null)))
          .registerTypeAdapter(
              Duration.class,
              (JsonSerializer<Duration>)
                  (it, type, json) -> new JsonPrimitive(Math.round(it.toNanos() / 1e5) / 10.0))
          .registerTypeAdapter(
              Instant.class,
              (JsonSerializer<Instant>) (it, type, json) -> new JsonPrimitive(it.toString()))
          .registerTypeHierarchyAdapter(
              Enum.class, (JsonSerializer<Enum<?>>) (it, type, json) -> new JsonPrimitive(word(it)))
          .create();

  private JsonCodec() {}

  /** {@code LAST_GOOD} is {@code last-good}. */
  public static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  static void write(Object value, OutputStream out) throws IOException {
    Writer writer = new BufferedWriter(new OutputStreamWriter(out, UTF_8));
    try {
      GSON.toJson(value, writer);
    } catch (JsonIOException e) {
      throw new IOException(e);
    }
    writer.flush();
  }

  /** The parser's own message is withheld, since it may quote a password. */
  public static JsonObject read(byte[] bytes) throws HttpStatusException {
    try {
      requireFewTokens(reader(bytes));
      return GSON.fromJson(reader(bytes), JsonObject.class);
    } catch (IOException | JsonParseException e) {
      throw HttpStatusException.bad(
          "expected one JSON object, in UTF-8, as the body of the request");
    }
  }

  private static JsonReader reader(byte[] bytes) {
    return GSON.newJsonReader(
        new InputStreamReader(new ByteArrayInputStream(bytes), UTF_8.newDecoder()));
  }

  private static void requireFewTokens(JsonReader in) throws IOException, HttpStatusException {
    for (int tokens = 0; tokens < MAX_TOKENS; tokens++) {
      switch (in.peek()) {
        case BEGIN_ARRAY -> in.beginArray();
        case END_ARRAY -> in.endArray();
        case BEGIN_OBJECT -> in.beginObject();
        case END_OBJECT -> in.endObject();
        case END_DOCUMENT -> {
          return;
        }
        default -> in.skipValue();
      }
    }
    throw new HttpStatusException(
        413, "the request has more than " + MAX_TOKENS + " names and values");
  }
}
