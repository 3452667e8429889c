package io.ferrule.console.http;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The fields of a request: the parameters of a GET, or the JSON object of a POST. */
public record RequestFields(JsonObject object) {

  public static RequestFields of(Map<String, String[]> parameters) {
    JsonObject object = new JsonObject();
    parameters.forEach((name, values) -> object.addProperty(name, values[0]));
    return new RequestFields(object);
  }

  /** Refuses any other field, which is more likely a misspelling than something to ignore. */
  public RequestFields only(String... names) throws HttpStatusException {
    for (String name : object.keySet()) {
      if (!List.of(names).contains(name)) {
        throw HttpStatusException.bad(name + ": not known; expected " + String.join(", ", names));
      }
    }
    return this;
  }

  public boolean has(String name) {
    return object.has(name);
  }

  public String text(String name) throws HttpStatusException {
    JsonElement value = object.get(name);
    if (value == null || !value.isJsonPrimitive()) {
      throw HttpStatusException.bad(name + ": expected a text or a number");
    }
    return value.getAsString();
  }

  public String text(String name, String fallback) throws HttpStatusException {
    return has(name) ? text(name) : fallback;
  }

  public boolean flag(String name) throws HttpStatusException {
    return switch (text(name, "false")) {
      case "true" -> true;
      case "false" -> false;
      default -> throw HttpStatusException.bad(name + ": expected true or false");
    };
  }

  public long number(String name, long least, long most) throws HttpStatusException {
    String text = text(name);
    if (text.matches("[0-9]{1,18}")) {
      long number = Long.parseLong(text);
      if (number >= least && number <= most) {
        return number;
      }
    }
    throw HttpStatusException.bad(name + ": expected a whole number from " + least + " to " + most);
  }

  public long number(String name, long least, long most, long fallback) throws HttpStatusException {
    return has(name) ? number(name, least, most) : fallback;
  }

  public <E extends Enum<E>> E choice(String name, Class<E> type) throws HttpStatusException {
    String text = text(name, "");
    for (E constant : type.getEnumConstants()) {
      if (JsonCodec.word(constant).equals(text)) {
        return constant;
      }
    }
    throw HttpStatusException.bad(
        Arrays.stream(type.getEnumConstants())
            .map(JsonCodec::word)
            .collect(Collectors.joining(", ", name + ": expected one of ", "")));
  }

  /** Empty if the field is absent. */
  public Map<String, String> keys(String name) throws HttpStatusException {
    Map<String, String> keys = new LinkedHashMap<>();
    if (has(name)) {
      RequestFields inner = nested(name, object.get(name));
      for (String key : inner.object.keySet()) {
        keys.put(key, inner.text(key));
      }
    }
    return keys;
  }

  public List<RequestFields> list(String name) throws HttpStatusException {
    if (!(object.get(name) instanceof JsonArray array)) {
      throw HttpStatusException.bad(name + ": expected a list");
    }
    List<RequestFields> list = new ArrayList<>();
    for (JsonElement element : array) {
      list.add(nested(name, element));
    }
    return list;
  }

  private static RequestFields nested(String name, JsonElement element) throws HttpStatusException {
    if (element instanceof JsonObject inner) {
      return new RequestFields(inner);
    }
    throw HttpStatusException.bad(name + ": expected an object");
  }
}
