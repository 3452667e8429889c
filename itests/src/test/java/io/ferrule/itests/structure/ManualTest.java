package io.ferrule.itests.structure;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A reader can reach every page of the manual, and no link leads nowhere. */
class ManualTest {
  private static final Path ROOT =
      Path.of(System.getProperty("ferrule.root", "..")).toAbsolutePath().normalize();
  private static final Path INDEX = ROOT.resolve("docs/README.md");

  @Test
  void everyRelativeLinkAndAnchorResolves() throws IOException {
    List<Path> files = new ArrayList<>(pages());
    files.addAll(markdownFiles(ROOT, 1));
    assertThat(files).contains(ROOT.resolve("README.md"), INDEX);

    List<String> broken = new ArrayList<>();
    for (Path file : files) {
      for (String link : MarkdownPage.read(file).brokenLinks()) {
        broken.add(ROOT.relativize(file) + ": " + link);
      }
    }

    assertThat(broken).as("broken links").isEmpty();
  }

  @Test
  void theIndexListsEveryPage() throws IOException {
    MarkdownPage index = MarkdownPage.read(INDEX);
    List<Path> listed = index.links().stream().map(index::target).toList();

    assertThat(pages())
        .contains(INDEX)
        .filteredOn(page -> !page.equals(INDEX) && !listed.contains(page))
        .as("pages that docs/README.md does not link to")
        .isEmpty();
  }

  @Test
  void aMissingFileOrHeadingIsReported(@TempDir Path folder) throws IOException {
    Files.writeString(
        folder.resolve("other.md"),
        "# BACnet/IP and `bind`\n## Keys\n## Keys\n```\n# Comment\n```");
    Path page =
        Files.writeString(
            folder.resolve("page.md"),
            """
            # Top
            [a](other.md#bacnetip-and-bind) [b](other.md#keys-1) [c](#top) [d](https://example.org/x)
            `[code](not-a-link.md)` [e](gone.md) ![f](gone.png) [g](#bottom)

            | Table |
            |---|
            | [h](other.md#comment) [i](other.md#keys-2) |
            """);

    assertThat(MarkdownPage.read(page).brokenLinks())
        .containsExactly("gone.md", "gone.png", "#bottom", "other.md#comment", "other.md#keys-2");
  }

  private static List<Path> pages() throws IOException {
    return markdownFiles(ROOT.resolve("docs"), Integer.MAX_VALUE);
  }

  private static List<Path> markdownFiles(Path folder, int depth) throws IOException {
    try (Stream<Path> files = Files.walk(folder, depth)) {
      return files.filter(file -> file.toString().endsWith(".md")).sorted().toList();
    }
  }
}
