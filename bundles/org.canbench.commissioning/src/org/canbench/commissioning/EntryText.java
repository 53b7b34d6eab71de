package org.canbench.commissioning;

import org.canbench.model.DataType;
import org.canbench.model.DictionaryEntry;
import org.canbench.model.TypedValue;

/** The value of an entry, for people. */
public final class EntryText {
  private static final int LONGEST = 100;

  private EntryText() {}

  /**
   * The wide numbers of the communication area are identifiers and codes, and so are hexadecimal.
   */
  public static String of(DictionaryEntry entry, byte[] bytes) {
    DataType type = bytes.length < entry.type().size() ? DataType.OCTET_STRING : entry.type();
    int index = entry.address().index();
    String text =
        type == DataType.UNSIGNED32 && index < 0x2000 && index != 0x1006 && index != 0x1007
            ? TypedValue.hex(bytes, type)
            : TypedValue.format(bytes, type);
    return text.length() > LONGEST
        ? text.substring(0, LONGEST) + "… (" + bytes.length + " bytes)"
        : text;
  }
}
