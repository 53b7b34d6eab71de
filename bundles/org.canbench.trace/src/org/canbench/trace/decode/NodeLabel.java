package org.canbench.trace.decode;

/**
 * The device that a frame concerns.
 *
 * @param name empty for none
 * @param number its node ID or address, or -1
 */
public record NodeLabel(String name, int number) {
  static final NodeLabel NONE = new NodeLabel("", -1);

  /** The full name of one of its signals. */
  String nameOf(String signal) {
    return name.replace(" ", "") + "." + signal;
  }
}
