package org.canbench.ui.eds;

import org.canbench.model.DataType;
import org.canbench.model.Entries;
import org.canbench.model.Key;
import org.canbench.model.ValueText;
import org.canbench.model.od.Entry;

/** How the dictionary shows integers. The file keeps its own spelling until a value is edited. */
enum NumberStyle {
  AS_WRITTEN("As written"),
  HEXADECIMAL("Hexadecimal"),
  DECIMAL("Decimal");

  private final String label;

  NumberStyle(String label) {
    this.label = label;
  }

  String label() {
    return label;
  }

  String show(Entry entry, Key key) {
    String text = key.of(entry);
    DataType type = Entries.dataType(entry).filter(DataType::isInteger).orElse(null);
    if (this == AS_WRITTEN || type == null) {
      return text;
    }
    return ValueText.number(text, type, 0)
        .filter(type::holds)
        .map(
            number ->
                (ValueText.usesNodeId(text) ? "$NODEID+" : "")
                    + (this == DECIMAL
                        ? number.toPlainString()
                        : String.format(
                            "0x%0" + type.size() * 2 + "X", type.patternOf(type.encode(number)))))
        .orElse(text);
  }
}
