package org.canbench.model.file;

/** Users' text as a cell of a CSV file. */
public final class CsvText {
  private CsvText() {}

  public static boolean beginsFormula(char first) {
    return "=+-@\t\r".indexOf(first) >= 0;
  }

  /** An apostrophe keeps a spreadsheet from taking the text for a formula. */
  public static String of(String text) {
    String inert = !text.isEmpty() && beginsFormula(text.charAt(0)) ? "'" + text : text;
    for (int i = 0; i < inert.length(); i++) {
      if (",;\"\r\n".indexOf(inert.charAt(i)) >= 0) {
        return '"' + inert.replace("\"", "\"\"") + '"';
      }
    }
    return inert;
  }
}
