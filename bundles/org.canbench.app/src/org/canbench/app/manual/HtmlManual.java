package org.canbench.app.manual;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.commonmark.Extension;
import org.commonmark.ext.gfm.tables.TablesExtension;
import org.commonmark.node.Heading;
import org.commonmark.node.Image;
import org.commonmark.node.Link;
import org.commonmark.node.Node;
import org.commonmark.parser.Parser;
import org.commonmark.renderer.html.AttributeProvider;
import org.commonmark.renderer.html.HtmlRenderer;
import org.commonmark.renderer.text.TextContentRenderer;

/** Turns the Markdown pages of the manual into files that a browser shows without a network. */
public final class HtmlManual {
  private static final List<Extension> TABLES = List.of(TablesExtension.create());
  private static final String PAGE =
      """
      <!DOCTYPE html>
      <html lang="en">
      <meta charset="utf-8">
      <meta name="color-scheme" content="light dark">
      <title>Canbench manual</title>
      <style>
      body { font: 16px/1.55 system-ui, sans-serif; max-width: 56em; margin: 1em auto; padding: 0 1em }
      pre, code { background: #8882; border-radius: 4px }
      pre { padding: .8em; overflow-x: auto }
      pre code { background: none }
      table { border-collapse: collapse }
      th, td { border: 1px solid #8886; padding: .3em .6em; text-align: left; vertical-align: top }
      img { max-width: 100%%; border: 1px solid #8886 }
      </style>
      <nav><a href="%s">Contents</a> · <a href="%s">Glossary</a></nav>
      %s
      """;

  private final Path sources;
  private final Path target;

  /** The pages in {@code sources} are written into {@code target}. */
  public HtmlManual(Path sources, Path target) {
    this.sources = sources.toAbsolutePath().normalize();
    this.target = target.toAbsolutePath();
  }

  /**
   * Writes all pages, and returns a file that leads on to the topic. The system takes only a file's
   * name for the browser, and would drop the section.
   *
   * @param topic such as "traces.md#filters"
   */
  public Path write(String topic) throws IOException {
    try (Stream<Path> files = Files.walk(sources)) {
      for (Path page : files.filter(this::isPage).toList()) {
        Files.createDirectories(htmlOf(page).getParent());
        Files.writeString(htmlOf(page), render(page));
      }
    }
    return Files.writeString(
        target.resolve("topic.html"),
        "<!DOCTYPE html><meta http-equiv=\"refresh\" content=\"0; url=%s\">"
            .formatted(addressOf(topic, sources.resolve("README.md"))));
  }

  private boolean isPage(Path file) {
    return file.startsWith(sources) && file.toString().endsWith(".md");
  }

  private Path htmlOf(Path page) {
    return target.resolve(sources.relativize(page).toString().replaceFirst("\\.md$", ".html"));
  }

  private String render(Path page) throws IOException {
    Node document = Parser.builder().extensions(TABLES).build().parse(Files.readString(page));
    return PAGE.formatted(
        htmlOf(sources.resolve("README.md")).toUri().toASCIIString(),
        htmlOf(sources.resolve("glossary.md")).toUri().toASCIIString(),
        HtmlRenderer.builder()
            .extensions(TABLES)
            .escapeHtml(true)
            .attributeProviderFactory(context -> linksAndAnchors(page))
            .build()
            .render(document));
  }

  private AttributeProvider linksAndAnchors(Path page) {
    Map<String, Integer> taken = new HashMap<>();
    return (node, tag, attributes) -> {
      if (node instanceof Link link) {
        attributes.put("href", addressOf(link.getDestination(), page));
      } else if (node instanceof Image image) {
        attributes.put("src", addressOf(image.getDestination(), page));
      } else if (node instanceof Heading) {
        String anchor = anchorOf(node);
        int earlier = taken.merge(anchor, 1, Integer::sum) - 1;
        attributes.put("id", earlier == 0 ? anchor : anchor + "-" + earlier);
      }
    };
  }

  /** As code hosts make it, so that the same links work there. */
  private static String anchorOf(Node heading) {
    return TextContentRenderer.builder()
        .build()
        .render(heading)
        .strip()
        .toLowerCase(Locale.ROOT)
        .replaceAll("[^\\p{L}\\p{N} _-]", "")
        .replace(' ', '-');
  }

  /** Pictures and examples stay where they are installed. */
  private String addressOf(String link, Path page) {
    URI address = URI.create(link);
    if (address.isAbsolute() || address.getPath().isEmpty()) {
      return link;
    }
    Path file = page.resolveSibling(address.getPath()).normalize();
    return (isPage(file) ? htmlOf(file) : file).toUri().toASCIIString()
        + (address.getFragment() == null ? "" : "#" + address.getRawFragment());
  }
}
