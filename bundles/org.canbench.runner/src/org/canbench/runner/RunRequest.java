package org.canbench.runner;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * What the user asked to run.
 *
 * @param paths sequence files, or folders to search for them
 * @param titles the tests wanted; none means all
 * @param settings the text given for test parameters, by name
 * @param buses the adapters to run on
 */
public record RunRequest(
    List<Path> paths, List<String> titles, Map<String, String> settings, BusChoice buses) {}
