package org.canbench.runner.plan;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.canbench.installation.BusChoice;
import org.canbench.lang.ast.TestDecl;

/**
 * What the user asked to run.
 *
 * @param paths sequence files, or folders to search for them
 * @param titles the tests or cases wanted; none means all
 * @param tags a test needs one of these, and none of those that begin with '!'
 * @param settings the text given for test parameters, by name
 * @param answers the text given for the operator's questions, by name
 * @param buses the adapters to run on
 * @param unit the serial number of the unit under test
 */
public record RunRequest(
    List<Path> paths,
    List<String> titles,
    List<String> tags,
    Map<String, String> settings,
    Map<String, String> answers,
    BusChoice buses,
    Optional<String> unit) {
  /** For a run that is not told its unit. */
  public RunRequest(
      List<Path> paths,
      List<String> titles,
      List<String> tags,
      Map<String, String> settings,
      Map<String, String> answers,
      BusChoice buses) {
    this(paths, titles, tags, settings, answers, buses, Optional.empty());
  }

  public RunRequest withUnit(Optional<String> serial) {
    return new RunRequest(paths, titles, tags, settings, answers, buses, serial);
  }

  boolean wants(TestDecl test) {
    Map<Boolean, List<String>> excluding =
        tags.stream().collect(Collectors.partitioningBy(tag -> tag.startsWith("!")));
    return (excluding.get(false).isEmpty()
            || excluding.get(false).stream().anyMatch(test.getTags()::contains))
        && excluding.get(true).stream().noneMatch(tag -> test.getTags().contains(tag.substring(1)));
  }
}
