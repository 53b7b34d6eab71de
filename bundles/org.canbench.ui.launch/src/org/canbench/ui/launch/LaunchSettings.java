package org.canbench.ui.launch;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.canbench.installation.BadInputException;
import org.canbench.installation.BusChoice;
import org.canbench.report.ReportedRun;
import org.canbench.report.ResultFolder;
import org.canbench.runner.plan.RunRequest;
import org.eclipse.core.resources.IResource;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.core.runtime.Status;
import org.eclipse.core.variables.VariablesPlugin;
import org.eclipse.debug.core.ILaunchConfiguration;
import org.eclipse.debug.core.ILaunchConfigurationWorkingCopy;

/**
 * What a launch configuration stores. The names of the attributes are a file format.
 *
 * @param path a sequence or folder; may contain Eclipse variables, as may the output folder
 * @param test a title on each line; empty for all tests
 * @param parameters one NAME=VALUE each
 * @param output empty for a folder beside the sequence
 * @param buses one [NAME=]URI each; none for a simulation
 * @param onConnection whether to run on the workbench's connection instead of the buses
 */
public record LaunchSettings(
    String path,
    String test,
    List<String> parameters,
    String output,
    List<String> buses,
    boolean onConnection) {
  public static final String TYPE = "org.canbench.ui.launch.sequence";

  private static final String PATH = "org.canbench.path";
  private static final String TEST = "org.canbench.test";
  private static final String PARAMETERS = "org.canbench.parameters";
  private static final String OUTPUT = "org.canbench.output";
  private static final String BUSES = "org.canbench.buses";
  private static final String CONNECTION = "org.canbench.connection";
  private static final String RERUN = "/rerun";

  /** For a run with buses of its own. */
  public LaunchSettings(
      String path, String test, List<String> parameters, String output, List<String> buses) {
    this(path, test, parameters, output, buses, false);
  }

  static LaunchSettings of(IResource resource) {
    return new LaunchSettings(
        "${workspace_loc:" + resource.getFullPath() + "}", "", List.of(), "", List.of());
  }

  static LaunchSettings of(ILaunchConfiguration configuration) throws CoreException {
    return new LaunchSettings(
        configuration.getAttribute(PATH, ""),
        configuration.getAttribute(TEST, ""),
        configuration.getAttribute(PARAMETERS, List.<String>of()),
        configuration.getAttribute(OUTPUT, ""),
        configuration.getAttribute(BUSES, List.<String>of()),
        configuration.getAttribute(CONNECTION, false));
  }

  public void saveTo(ILaunchConfigurationWorkingCopy configuration) {
    configuration.setAttribute(PATH, path);
    configuration.setAttribute(TEST, test);
    configuration.setAttribute(PARAMETERS, new ArrayList<>(parameters));
    configuration.setAttribute(OUTPUT, output);
    configuration.setAttribute(BUSES, buses.isEmpty() ? null : new ArrayList<>(buses));
    if (onConnection) {
      configuration.setAttribute(CONNECTION, true);
    } else {
      configuration.removeAttribute(CONNECTION);
    }
  }

  LaunchSettings onTheConnection() {
    return new LaunchSettings(path, test, parameters, output, buses, true);
  }

  LaunchSettings withTests(List<String> titles) {
    return new LaunchSettings(
        path, String.join("\n", titles), parameters, output, buses, onConnection);
  }

  /** Into a subfolder, so that the results of the whole run stay. */
  LaunchSettings forRerun(List<String> titles) {
    String folder = output.isBlank() ? ReportedRun.DEFAULT_FOLDER : output;
    return new LaunchSettings(
            path,
            test,
            parameters,
            folder.endsWith(RERUN) ? folder : folder + RERUN,
            buses,
            onConnection)
        .withTests(titles);
  }

  /** Each run gets a folder of its own, below the output folder if that is not so already. */
  LaunchSettings forUnits() {
    String folder =
        ResultFolder.isNewForEachRun(output)
            ? output
            : (output.isBlank() ? "line" : output) + "/{unit}-{time}";
    return new LaunchSettings(path, test, parameters, folder, buses, onConnection);
  }

  /** {@code connected} gives the buses of the workbench's connection. */
  RunRequest request(BusChoice connected) throws CoreException {
    Map<String, String> settings = new LinkedHashMap<>();
    for (String parameter : parameters) {
      String[] parts = parameter.split("=", 2);
      if (parts.length < 2) {
        throw new CoreException(
            Status.error("Write the parameter '" + parameter + "' as NAME=VALUE."));
      }
      settings.put(parts[0].strip(), parts[1].strip());
    }
    try {
      return new RunRequest(
          List.of(source()),
          test.lines().filter(title -> !title.isBlank()).toList(),
          List.of(),
          settings,
          Map.of(),
          onConnection ? connected : BusChoice.parse(buses));
    } catch (BadInputException e) {
      throw new CoreException(Status.error(e.getMessage().replaceFirst("^error: ", "")));
    }
  }

  Path outputFolder() throws CoreException {
    Path source = source();
    Path beside = Files.isDirectory(source) ? source : source.getParent();
    return beside.resolve(output.isBlank() ? Path.of(ReportedRun.DEFAULT_FOLDER) : expand(output));
  }

  private Path source() throws CoreException {
    if (path.isBlank()) {
      throw new CoreException(Status.error("Choose a sequence or a folder."));
    }
    Path source = expand(path).toAbsolutePath();
    if (!Files.exists(source)) {
      throw new CoreException(Status.error(source + " does not exist."));
    }
    return source;
  }

  private static Path expand(String text) throws CoreException {
    try {
      return Path.of(
          VariablesPlugin.getDefault().getStringVariableManager().performStringSubstitution(text));
    } catch (InvalidPathException e) {
      throw new CoreException(Status.error("'" + text + "' is no valid path.", e));
    }
  }
}
