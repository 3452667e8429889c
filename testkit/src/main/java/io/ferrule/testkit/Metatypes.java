package io.ferrule.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.config.Kind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.SAXException;

/**
 * Checks that the Metatype, from which consoles draw forms, matches the keys that the code reads.
 */
public final class Metatypes {
  private Metatypes() {}

  /**
   * Asserts that the Metatype built for this module has exactly the keys and defaults that the kind
   * asks for, and {@code name}, each with help, and with options if it is a fixed choice.
   */
  public static void assertDescribes(Kind<?> kind, TestSettings settings) {
    kind.plan(settings);
    Map<String, String> expected = new TreeMap<>(settings.asked());
    expected.put("name", "");
    Map<String, String> described = new TreeMap<>();
    NodeList attributes = metatypeOf(kind.pid()).getElementsByTagName("AD");
    for (int i = 0; i < attributes.getLength(); i++) {
      Element attribute = (Element) attributes.item(i);
      String key = attribute.getAttribute("id");
      assertThat(attribute.getAttribute("description")).as("help for " + key).isNotBlank();
      assertOffersChoices(kind, key, attribute);
      described.put(key, attribute.getAttribute("default").replaceAll("\\\\(.)", "$1"));
    }
    // The gateway reads this key for every device and server, so a kind may describe it unasked.
    if (!expected.containsKey("enabled")) {
      described.remove("enabled", "true");
    }
    assertThat(described).as("keys and defaults in the Metatype").isEqualTo(expected);
  }

  /** The choices are those that the kind names when it refuses another word. */
  private static void assertOffersChoices(Kind<?> kind, String key, Element attribute) {
    TestSettings wrong = new TestSettings("wrong", key + "=?");
    kind.plan(wrong);
    Pattern refusal =
        Pattern.compile(
            Pattern.quote(key) + ": expected (?:one of ([\\w, -]+)|(true or false)), found");
    NodeList options = attribute.getElementsByTagName("Option");
    List<String> offered =
        attribute.getAttribute("type").equals("Boolean")
            ? List.of("true", "false")
            : IntStream.range(0, options.getLength())
                .mapToObj(i -> ((Element) options.item(i)).getAttribute("value"))
                .toList();
    wrong.problems().stream()
        .flatMap(problem -> refusal.matcher(problem).results())
        .map(match -> match.group(match.group(1) == null ? 2 : 1).split(", | or "))
        .forEach(
            choices ->
                assertThat(offered).as("options of " + key).containsExactlyInAnyOrder(choices));
  }

  private static Element metatypeOf(String pid) {
    try (Stream<Path> listing = Files.list(Path.of("target/classes/OSGI-INF/metatype"))) {
      List<Path> files = listing.toList();
      for (Path file : files) {
        if (Files.readString(file).contains("factoryPid=\"" + pid + "\"")) {
          return DocumentBuilderFactory.newInstance()
              .newDocumentBuilder()
              .parse(file.toFile())
              .getDocumentElement();
        }
      }
    } catch (IOException | ParserConfigurationException | SAXException e) {
      throw new AssertionError("cannot read the Metatype of " + pid, e);
    }
    throw new AssertionError("no Metatype has the factory PID " + pid);
  }
}
