package io.ferrule.console.config;

import io.ferrule.api.admin.KindInfo;
import io.ferrule.api.config.Kind;
import io.ferrule.console.http.GatewayServices;
import io.ferrule.console.http.HttpStatusException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.service.metatype.AttributeDefinition;
import org.osgi.service.metatype.ObjectClassDefinition;

/** The form for one kind of port, device or server, built from its Metatype. */
public record MetatypeForm(
    String pid, Kind.Role role, String title, String description, List<FormField> fields) {

  /**
   * One key.
   *
   * @param fallback the default, used if the key is left empty
   */
  public record FormField(
      String key,
      String label,
      String help,
      String fallback,
      boolean required,
      boolean secret,
      List<String> options) {

    static FormField of(AttributeDefinition key, List<String> required) {
      String fallback = String.join(",", listOf(key.getDefaultValue()));
      return new FormField(
          key.getID(),
          Objects.requireNonNullElse(key.getName(), key.getID()),
          Objects.requireNonNullElse(key.getDescription(), ""),
          fallback,
          fallback.isEmpty() && required.contains(key.getID()),
          key.getType() == AttributeDefinition.PASSWORD
              || key.getID().toLowerCase(Locale.ROOT).contains("password"),
          key.getType() == AttributeDefinition.BOOLEAN || fallback.matches("true|false")
              ? List.of("true", "false")
              : listOf(key.getOptionValues()).stream().filter(it -> !it.isEmpty()).toList());
    }
  }

  public static List<MetatypeForm> all(GatewayServices gateway) throws HttpStatusException {
    return gateway.administration().overview().kinds().stream()
        .map(kind -> of(kind, gateway.form(kind)))
        .toList();
  }

  private static MetatypeForm of(KindInfo kind, Optional<ObjectClassDefinition> type) {
    return new MetatypeForm(
        kind.pid(),
        kind.role(),
        type.map(ObjectClassDefinition::getName)
            .orElse(kind.pid())
            .replaceFirst("^Ferrule ((device|server|simulator): )?", ""),
        type.map(ObjectClassDefinition::getDescription).orElse(""),
        type.map(MetatypeForm::fields).map(fields -> withEnabled(kind, fields)).orElse(List.of()));
  }

  /** Every device and server has the key, also one whose Metatype does not know it. */
  private static List<FormField> withEnabled(KindInfo kind, List<FormField> fields) {
    if (kind.role() == Kind.Role.PORT
        || fields.stream().anyMatch(field -> field.key().equals("enabled"))) {
      return fields;
    }
    FormField enabled =
        new FormField(
            "enabled",
            "Enabled",
            "false keeps the configuration and runs nothing.",
            "true",
            false,
            false,
            List.of("true", "false"));
    return Stream.concat(fields.stream(), Stream.of(enabled)).toList();
  }

  private static List<FormField> fields(ObjectClassDefinition type) {
    List<String> required =
        listOf(type.getAttributeDefinitions(ObjectClassDefinition.REQUIRED)).stream()
            .map(AttributeDefinition::getID)
            .toList();
    return listOf(type.getAttributeDefinitions(ObjectClassDefinition.ALL)).stream()
        .filter(key -> !key.getID().equals("name") && !key.getID().startsWith("webconsole."))
        .map(key -> FormField.of(key, required))
        .toList();
  }

  private static <T> List<T> listOf(T @Nullable [] array) {
    return array == null ? List.of() : Arrays.asList(array);
  }
}
