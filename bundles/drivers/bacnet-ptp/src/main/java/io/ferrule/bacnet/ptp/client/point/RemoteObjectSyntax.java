package io.ferrule.bacnet.ptp.client.point;

import io.ferrule.api.point.Access;
import io.ferrule.bacnet.encoding.ObjectId;
import io.ferrule.bacnet.ptp.client.request.RemoteDeviceSettings;
import io.ferrule.mapping.AddressSyntax;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.Cells;
import io.ferrule.mapping.Conversion;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** In a table, an address is an object: {@code analog-input:1} or {@code AI1}. */
public final class RemoteObjectSyntax implements AddressSyntax<RemoteObject> {
  private static final Pattern OBJECT = Pattern.compile("([a-z]{2,20})[:,.]?(\\d{1,7})");
  private static final Pattern FILLER =
      Pattern.compile("(?<=\\D)[ _-]+(?=\\D)|(?<=[a-z])[ _-]+|(?<=[:,.]) +");
  private static final Set<Integer> INPUTS =
      Set.of(ObjectId.ANALOG_INPUT, ObjectId.BINARY_INPUT, ObjectId.MULTI_STATE_INPUT);

  @Override
  public RemoteObject parse(String text, Conversion conversion, Access access) throws BadInput {
    Matcher match = OBJECT.matcher(FILLER.matcher(text.toLowerCase(Locale.ROOT)).replaceAll(""));
    int type = match.matches() ? type(match.group(1)) : -1;
    if (type < 0) {
      throw BadInput.expected(
          "an analog, binary or multi-state object, such as analog-input:1, AO2, BV3 or MSV4",
          text);
    }
    ObjectId object = object(type, Integer.parseInt(match.group(2)));
    ObjectFamily family = ObjectFamily.of(object).orElseThrow();
    if (conversion.type().isText()) {
      throw new BadInput(object + " holds a number; expected a type such as " + family.usualType);
    } else if (access.writable() && INPUTS.contains(type)) {
      throw new BadInput(object + " is an input, which cannot be written; expected access r");
    } else if (access.writable() && conversion.isBitField()) {
      throw new BadInput("some bits of " + object + " cannot be written alone; expected access r");
    }
    return new RemoteObject(object, family, OptionalInt.empty());
  }

  @Override
  public RemoteObject next(RemoteObject remoteObject, Conversion conversion) throws BadInput {
    ObjectId next = object(remoteObject.object().type(), remoteObject.object().instance() + 1);
    return new RemoteObject(next, remoteObject.family(), remoteObject.priority());
  }

  @Override
  public String format(RemoteObject remoteObject) {
    return remoteObject.object().toString();
  }

  @Override
  public int cellSize(RemoteObject remoteObject) {
    return Integer.BYTES;
  }

  @Override
  public Set<String> columns() {
    return Set.of("priority");
  }

  @Override
  public RemoteObject withColumns(RemoteObject remoteObject, Cells cells) throws BadInput {
    return new RemoteObject(
        remoteObject.object(),
        remoteObject.family(),
        cells
            .optional("priority", RemoteDeviceSettings::priority)
            .map(OptionalInt::of)
            .orElse(OptionalInt.empty()));
  }

  private static ObjectId object(int type, int instance) throws BadInput {
    if (instance >= ObjectId.WILDCARD) {
      throw new BadInput(
          "there is no instance " + instance + "; the last is " + (ObjectId.WILDCARD - 1));
    }
    return new ObjectId(type, instance);
  }

  private static int type(String word) {
    return switch (word) {
      case "ai", "analoginput" -> ObjectId.ANALOG_INPUT;
      case "ao", "analogoutput" -> ObjectId.ANALOG_OUTPUT;
      case "av", "analogvalue" -> ObjectId.ANALOG_VALUE;
      case "bi", "binaryinput" -> ObjectId.BINARY_INPUT;
      case "bo", "binaryoutput" -> ObjectId.BINARY_OUTPUT;
      case "bv", "binaryvalue" -> ObjectId.BINARY_VALUE;
      case "mi", "msi", "multistateinput" -> ObjectId.MULTI_STATE_INPUT;
      case "mo", "mso", "multistateoutput" -> ObjectId.MULTI_STATE_OUTPUT;
      case "mv", "msv", "multistatevalue" -> ObjectId.MULTI_STATE_VALUE;
      default -> -1;
    };
  }
}
