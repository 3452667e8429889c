package io.ferrule.bacnet.server.catalog;

import io.ferrule.api.point.Access;
import io.ferrule.api.point.Value;
import io.ferrule.bacnet.application.EngineeringUnits;
import io.ferrule.bacnet.encoding.ObjectId;
import io.ferrule.bacnet.server.layout.PointObjectType;
import io.ferrule.mapping.AddressSyntax;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.Cells;
import io.ferrule.mapping.Conversion;
import io.ferrule.mapping.DataType;
import io.ferrule.mapping.Parsers;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Addresses such as {@code analog-input:1} or {@code AI1}, and the columns that go with them. */
final class ObjectDefinitionSyntax implements AddressSyntax<ObjectDefinition> {
  static final int LAST_INSTANCE = ObjectId.WILDCARD - 1;

  private static final Pattern FORM =
      Pattern.compile("([A-Za-z][A-Za-z _-]{1,30}?)[ :,_]{0,3}([0-9]{1,8})?");
  private static final int MAX_STATES = 255;

  @Override
  public ObjectDefinition parse(String text, Conversion conversion, Access access) throws BadInput {
    Matcher match = FORM.matcher(text);
    Optional<PointObjectType> named =
        match.matches()
            ? PointObjectType.named(match.group(1).replaceAll("[ _-]", ""))
            : Optional.empty();
    if (named.isEmpty()) {
      throw BadInput.expected(
          "an object such as analog-input:1 or AI1, or a type alone, such as AI", text);
    }
    PointObjectType type = named.get();
    DataType data = conversion.type();
    String needs =
        switch (type.family()) {
          case ANALOG -> data.isFloat() || data.isInteger() ? "" : "float32";
          case BINARY -> data.isBool() ? "" : "bool";
          case MULTI_STATE -> data.isInteger() ? "" : "uint16";
          case TEXT -> data.isText() ? "" : "string(N)";
        };
    if (!needs.isEmpty()) {
      throw new BadInput(type + " cannot hold a " + data + "; expected a type such as " + needs);
    }
    if (conversion.isBitField()) {
      throw new BadInput("a BACnet object has no bits; pick the bit in the device's table");
    }
    if (type.role() == PointObjectType.ObjectRole.INPUT && access.writable()) {
      throw new BadInput(
          type + " cannot be written; expected access r, or an output or value object");
    }
    return new ObjectDefinition(
        type,
        match.group(2) == null
            ? ObjectDefinition.ANY
            : Parsers.integer(0, LAST_INSTANCE).parse(match.group(2)));
  }

  @Override
  public ObjectDefinition next(ObjectDefinition at, Conversion conversion) throws BadInput {
    if (at.instance() == LAST_INSTANCE) {
      throw new BadInput("it runs past the last instance, " + LAST_INSTANCE);
    }
    if (!at.label().isEmpty()) {
      throw new BadInput("several objects cannot have one label");
    }
    return at.fixed()
        ? new ObjectDefinition(
            at.type(),
            at.instance() + 1,
            "",
            at.description(),
            at.unit(),
            at.states(),
            at.increment(),
            at.commandable(),
            at.relinquishDefault())
        : at;
  }

  @Override
  public String format(ObjectDefinition definition) {
    return definition.toString();
  }

  @Override
  public Set<String> columns() {
    return Set.of("label", "unit", "texts", "increment", "commandable", "default");
  }

  @Override
  public ObjectDefinition withColumns(ObjectDefinition at, Cells cells) throws BadInput {
    List<String> states =
        cells.optional("texts", text -> states(at.type(), text)).orElse(List.of());
    Value relinquishDefault =
        cells
            .optional("default", text -> CommandColumns.relinquishDefault(at.type(), states, text))
            .orElse(null);
    return new ObjectDefinition(
        at.type(),
        at.instance(),
        cells.optional("label", ObjectNames::printable).orElse(""),
        cells.text("description").replaceAll("\\p{Cc}+", " "),
        cells.optional("unit", ObjectDefinitionSyntax::unit).orElse(""),
        states,
        cells.optional("increment", ObjectDefinitionSyntax::increment).orElse(null),
        CommandColumns.commandable(at.type(), cells, relinquishDefault != null),
        relinquishDefault);
  }

  /** A comma before three digits may mark thousands, so it is not taken for a decimal one. */
  static float increment(String text) throws BadInput {
    if (!text.matches(
        "[0-9]{1,12}(\\.[0-9]{1,12})?([eE][+-]?0?[0-9])?|0,[0-9]{1,12}|[0-9]{1,12},[0-9]{1,2}")) {
      throw BadInput.expected("a number from 0 up, such as 0.5", text);
    }
    return Float.parseFloat(text.replace(',', '.'));
  }

  private static String unit(String text) throws BadInput {
    if (EngineeringUnits.number(text).isEmpty()) {
      throw BadInput.expected("a unit such as kW or degC, or the number of a BACnet unit", text);
    }
    return text;
  }

  private static List<String> states(PointObjectType type, String text) throws BadInput {
    List<String> states = new ArrayList<>();
    for (String state : text.split("\\|", -1)) {
      states.add(ObjectNames.printable(state.strip()));
    }
    boolean suits =
        switch (type.family()) {
          case BINARY -> states.size() == 2;
          case MULTI_STATE -> states.size() <= MAX_STATES;
          case ANALOG, TEXT -> false;
        };
    if (!suits) {
      throw BadInput.expected(
          "two texts for a binary object, such as off|on, or up to "
              + MAX_STATES
              + " for a multi-state one",
          text);
    }
    return List.copyOf(states);
  }
}
