package org.canbench.report.production;

/**
 * Tells a test from the others across runs.
 *
 * @param file without its folder, which differs from station to station
 */
record TestName(String file, String title) {
  static TestName of(String path, String title) {
    return new TestName(
        path.substring(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1), title);
  }
}
