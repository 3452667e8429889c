package io.ferrule.console;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** What a request says: the parameters of a GET, or the JSON object of a POST. */
record Fields(JsonObject object) {

  static Fields of(Map<String, String[]> parameters) {
    JsonObject object = new JsonObject();
    parameters.forEach((name, values) -> object.addProperty(name, values[0]));
    return new Fields(object);
  }

  /** Refuses any other field, which is more likely a misspelling than something to ignore. */
  Fields only(String... names) throws Refusal {
    for (String name : object.keySet()) {
      if (!List.of(names).contains(name)) {
        throw Refusal.bad(name + ": not known; expected " + String.join(", ", names));
      }
    }
    return this;
  }

  boolean has(String name) {
    return object.has(name);
  }

  String text(String name) throws Refusal {
    JsonElement value = object.get(name);
    if (value == null || !value.isJsonPrimitive()) {
      throw Refusal.bad(name + ": expected a text or a number");
    }
    return value.getAsString();
  }

  String text(String name, String fallback) throws Refusal {
    return has(name) ? text(name) : fallback;
  }

  boolean flag(String name) throws Refusal {
    return switch (text(name, "false")) {
      case "true" -> true;
      case "false" -> false;
      default -> throw Refusal.bad(name + ": expected true or false");
    };
  }

  long number(String name, long least, long most) throws Refusal {
    String text = text(name);
    if (text.matches("[0-9]{1,18}")) {
      long number = Long.parseLong(text);
      if (number >= least && number <= most) {
        return number;
      }
    }
    throw Refusal.bad(name + ": expected a whole number from " + least + " to " + most);
  }

  long number(String name, long least, long most, long fallback) throws Refusal {
    return has(name) ? number(name, least, most) : fallback;
  }

  <E extends Enum<E>> E choice(String name, Class<E> type) throws Refusal {
    String text = text(name, "");
    for (E constant : type.getEnumConstants()) {
      if (Json.word(constant).equals(text)) {
        return constant;
      }
    }
    throw Refusal.bad(
        Arrays.stream(type.getEnumConstants())
            .map(Json::word)
            .collect(Collectors.joining(", ", name + ": expected one of ", "")));
  }

  /** Empty if the field is absent. */
  Map<String, String> keys(String name) throws Refusal {
    Map<String, String> keys = new LinkedHashMap<>();
    if (has(name)) {
      Fields inner = nested(name, object.get(name));
      for (String key : inner.object.keySet()) {
        keys.put(key, inner.text(key));
      }
    }
    return keys;
  }

  List<Fields> list(String name) throws Refusal {
    if (!(object.get(name) instanceof JsonArray array)) {
      throw Refusal.bad(name + ": expected a list");
    }
    List<Fields> list = new ArrayList<>();
    for (JsonElement element : array) {
      list.add(nested(name, element));
    }
    return list;
  }

  private static Fields nested(String name, JsonElement element) throws Refusal {
    if (element instanceof JsonObject inner) {
      return new Fields(inner);
    }
    throw Refusal.bad(name + ": expected an object");
  }
}
