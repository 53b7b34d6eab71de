package org.canbench.eds;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The formats of device files. */
public enum FileFormat {
  EDS(Family.INI, false, "eds"),
  DCF(Family.INI, true, "dcf"),
  XDD(Family.XML, false, "xdd"),
  XDC(Family.XML, true, "xdc"),
  CONCISE_DCF(Family.BINARY, true, "cdcf", "bin");

  /** Formats that share a syntax. */
  public enum Family {
    INI,
    XML,
    BINARY
  }

  private final Family family;
  private final boolean configuration;
  private final List<String> extensions;

  FileFormat(Family family, boolean configuration, String... extensions) {
    this.family = family;
    this.configuration = configuration;
    this.extensions = List.of(extensions);
  }

  public static Optional<FileFormat> ofName(String fileName) {
    String extension = fileName.substring(fileName.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT);
    return Arrays.stream(values())
        .filter(format -> format.extensions.contains(extension))
        .findFirst();
  }

  /** The content decides the syntax, and the name whether it is a configuration. */
  static FileFormat of(String fileName, String text) {
    Family family = text.stripLeading().startsWith("<") ? Family.XML : Family.INI;
    boolean configuration = ofName(fileName).filter(FileFormat::isConfiguration).isPresent();
    return Arrays.stream(values())
        .filter(format -> format.family == family && format.configuration == configuration)
        .findFirst()
        .orElseThrow();
  }

  public Family family() {
    return family;
  }

  /** Whether it holds one node's configured values, beside the description. */
  public boolean isConfiguration() {
    return configuration;
  }

  @Override
  public String toString() {
    return this == CONCISE_DCF ? "concise DCF" : name();
  }
}
