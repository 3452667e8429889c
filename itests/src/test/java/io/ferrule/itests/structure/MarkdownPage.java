package io.ferrule.itests.structure;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.commonmark.node.AbstractVisitor;
import org.commonmark.node.Code;
import org.commonmark.node.Heading;
import org.commonmark.node.Image;
import org.commonmark.node.Link;
import org.commonmark.node.Node;
import org.commonmark.node.Text;
import org.commonmark.parser.Parser;

/** A Markdown file's relative links, and the anchors that GitHub gives its headings. */
record MarkdownPage(Path file, List<URI> links, Set<String> anchors) {
  static MarkdownPage read(Path file) {
    List<URI> links = new ArrayList<>();
    Set<String> anchors = new HashSet<>();
    parse(file)
        .accept(
            new AbstractVisitor() {
              @Override
              public void visit(Link link) {
                links.add(URI.create(link.getDestination()));
                visitChildren(link);
              }

              @Override
              public void visit(Image image) {
                links.add(URI.create(image.getDestination()));
              }

              @Override
              public void visit(Heading heading) {
                String anchor = anchorOf(heading);
                String unique = anchor;
                for (int repeat = 1; !anchors.add(unique); repeat++) {
                  unique = anchor + "-" + repeat;
                }
                visitChildren(heading);
              }
            });
    return new MarkdownPage(
        file, links.stream().filter(uri -> !uri.isAbsolute()).toList(), anchors);
  }

  Path target(URI link) {
    return link.getPath().isEmpty() ? file : file.resolveSibling(link.getPath()).normalize();
  }

  List<String> brokenLinks() {
    return links.stream().filter(link -> !resolves(link)).map(URI::toString).toList();
  }

  /** A link to a file that is not Markdown may have any anchor, such as a line number. */
  private boolean resolves(URI link) {
    Path target = target(link);
    return Files.exists(target)
        && (link.getFragment() == null
            || !target.toString().endsWith(".md")
            || read(target).anchors().contains(link.getFragment()));
  }

  private static Node parse(Path file) {
    try {
      return Parser.builder().build().parse(Files.readString(file));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String anchorOf(Heading heading) {
    StringBuilder title = new StringBuilder();
    heading.accept(
        new AbstractVisitor() {
          @Override
          public void visit(Text text) {
            title.append(text.getLiteral());
          }

          @Override
          public void visit(Code code) {
            title.append(code.getLiteral());
          }
        });
    return title
        .toString()
        .toLowerCase(Locale.ROOT)
        .replaceAll("[^\\p{L}\\p{N} _-]", "")
        .replace(' ', '-');
  }
}
