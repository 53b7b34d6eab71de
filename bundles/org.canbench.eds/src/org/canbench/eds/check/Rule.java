package org.canbench.eds.check;

import java.util.Locale;
import org.canbench.model.file.Problem.Severity;

/** What can be wrong with a device file. Scripts rely on the names. */
public enum Rule {
  ENCODING(Severity.NOTE),
  STRAY_TEXT(Severity.WARNING),
  DUPLICATE_KEY(Severity.WARNING),
  DUPLICATE_SECTION(Severity.WARNING),
  SECTION_NAME(Severity.WARNING),
  DAMAGED(Severity.ERROR),
  MISSING_SECTION(Severity.ERROR),
  MISSING_KEY(Severity.ERROR),
  BAD_VALUE(Severity.ERROR),
  MANDATORY_OBJECT(Severity.ERROR),
  OBJECT_LIST(Severity.ERROR),
  SUB_NUMBER(Severity.ERROR),
  OBJECT_LINK(Severity.ERROR),
  MODULE(Severity.ERROR),
  VALUE_TYPE(Severity.ERROR),
  VALUE_LIMITS(Severity.ERROR),
  PDO_MISSING_OBJECT(Severity.ERROR),
  PDO_NOT_MAPPABLE(Severity.ERROR),
  PDO_LENGTH(Severity.ERROR),
  PDO_DIRECTION(Severity.ERROR),
  PDO_TOO_LONG(Severity.ERROR),
  COB_ID_RESTRICTED(Severity.ERROR),
  COB_ID_CLASH(Severity.ERROR);

  private final Severity severity;

  Rule(Severity severity) {
    this.severity = severity;
  }

  Severity severity() {
    return severity;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
