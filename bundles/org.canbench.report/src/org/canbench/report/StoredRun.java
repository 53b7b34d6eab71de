package org.canbench.report;

import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.canbench.model.file.FileErrors;
import org.canbench.model.file.Location;
import org.canbench.model.file.TextFile;
import org.canbench.runner.result.TestResult;
import org.canbench.runner.result.Verdict;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.DefaultHandler;

/**
 * A run as its result folder tells it, whichever release wrote that.
 *
 * @param mode "simulated" or "live"
 */
public record StoredRun(
    Path folder, Instant ended, String mode, Optional<String> unit, List<TestSummary> tests) {
  private static final int MOST_MEGABYTES = 64;
  private static final Pattern NAME = Pattern.compile("Canbench \\((.+)\\)");
  private static final Pattern FAILED_CHECK =
      Pattern.compile("(.+?):(\\d{1,9}):(\\d{1,9}): (.+?) is .*, expected .*");

  /** The verdicts without the checks, which is quick. */
  public static StoredRun outline(Path folder) throws IOException {
    return read(folder, (file, title, failedAt) -> List.of());
  }

  public static StoredRun read(Path folder) throws IOException {
    outline(folder);
    return read(folder, StoredChecks.read(folder.resolve(ReportedRun.CSV))::of);
  }

  /** Gives the checks of a test. {@code failedAt} has the places of those that failed, by name. */
  private interface CheckSource {
    List<Series> of(String file, String title, Map<String, Location> failedAt);
  }

  private static StoredRun read(Path folder, CheckSource checks) throws IOException {
    Path file = folder.resolve(ReportedRun.JUNIT);
    Element root = parse(file);
    Matcher name = NAME.matcher(root.getAttribute("name"));
    if (!name.matches()) {
      throw new IOException(file + ": Canbench did not write this file");
    }
    return new StoredRun(
        folder,
        Files.getLastModifiedTime(file).toInstant(),
        name.group(1),
        all(root, "property")
            .filter(property -> property.getAttribute("name").equals("unit"))
            .map(property -> property.getAttribute("value"))
            .findFirst(),
        all(root, "testsuite")
            .flatMap(
                suite ->
                    all(suite, "testcase")
                        .map(test -> testOf(suite.getAttribute("name"), test, checks)))
            .toList());
  }

  private static Element parse(Path file) throws IOException {
    try (InputStream input = Files.newInputStream(file)) {
      DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultInstance();
      factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
      factory.setAttribute("jdk.xml.maxElementDepth", 20);
      DocumentBuilder builder = factory.newDocumentBuilder();
      builder.setErrorHandler(new DefaultHandler());
      String text = TextFile.decode(TextFile.readAtMost(input, MOST_MEGABYTES)).text();
      return builder.parse(new InputSource(new StringReader(text))).getDocumentElement();
    } catch (SAXParseException e) {
      throw new IOException(file + ":" + e.getLineNumber() + ": " + e.getMessage(), e);
    } catch (SAXException | ParserConfigurationException e) {
      throw new IOException(file + ": " + e.getMessage(), e);
    } catch (IOException e) {
      throw new IOException(file + ": " + FileErrors.reason(e), e);
    }
  }

  private static Stream<Element> all(Element parent, String tag) {
    NodeList found = parent.getElementsByTagName(tag);
    return IntStream.range(0, found.getLength()).mapToObj(i -> (Element) found.item(i));
  }

  private static TestSummary testOf(String file, Element test, CheckSource checks) {
    Optional<Element> outcome =
        Stream.of("failure", "error", "skipped").flatMap(tag -> all(test, tag)).findFirst();
    List<String> faults = new ArrayList<>();
    Map<String, Location> failedAt = new HashMap<>();
    for (String line : outcome.stream().flatMap(found -> found.getTextContent().lines()).toList()) {
      Matcher check = FAILED_CHECK.matcher(line);
      // A reason that quotes a check has words of its own before the check's name.
      if (check.matches()
          && !line.equals(outcome.get().getAttribute("message"))
          && !check.group(4).contains(": ")) {
        failedAt.putIfAbsent(
            check.group(4),
            new Location(
                check.group(1),
                Integer.parseInt(check.group(2)),
                Integer.parseInt(check.group(3))));
      } else {
        faults.add(line);
      }
    }
    return new TestSummary(
        test.getAttribute("name"),
        Location.startOf(file),
        Optional.of(outcome.map(StoredRun::verdictOf).orElse(Verdict.PASSED)),
        faults,
        all(test, "system-err")
            .flatMap(text -> text.getTextContent().lines())
            .filter(line -> line.startsWith(TestResult.WARNING))
            .map(line -> line.substring(TestResult.WARNING.length()))
            .toList(),
        checks.of(file, test.getAttribute("name"), failedAt));
  }

  /** The first release did not say which kind an error was. */
  private static Verdict verdictOf(Element outcome) {
    return switch (outcome.getTagName()) {
      case "failure" -> Verdict.FAILED;
      case "skipped" ->
          outcome.getAttribute("message").startsWith(Verdict.NOT_CHECKED + ":")
              ? Verdict.NOT_CHECKED
              : Verdict.SKIPPED;
      default ->
          Stream.of(Verdict.DEVICE_ERROR, Verdict.INTERRUPTED)
              .filter(verdict -> verdict.toString().equals(outcome.getAttribute("type")))
              .findFirst()
              .orElse(Verdict.ERROR);
    };
  }
}
