package org.canbench.eds;

/**
 * One line of an EDS.
 *
 * @param key empty unless the line is {@code key=value}
 */
record IniLine(int number, String key, String value) {}
