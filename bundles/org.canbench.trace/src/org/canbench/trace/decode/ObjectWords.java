package org.canbench.trace.decode;

import java.nio.charset.StandardCharsets;
import java.util.Optional;
import org.canbench.model.Address;
import org.canbench.model.DataType;
import org.canbench.model.DictionaryEntry;
import org.canbench.model.TypedValue;
import org.canbench.trace.TextBuffer;

/** Writes "name = value" for an object that no signal describes. */
final class ObjectWords implements Meaning.Words {
  private static final int MOST_SHOWN = 64;

  private final byte[] label;
  private final boolean isName;
  private final Optional<DataType> type;
  private final Extract extract;

  ObjectWords(String name, Address address, Optional<DictionaryEntry> entry, Extract extract) {
    label = (name + " = ").getBytes(StandardCharsets.UTF_8);
    isName = entry.isEmpty() && address.index() >= 0x1008 && address.index() <= 0x100A;
    type = entry.map(DictionaryEntry::type).filter(known -> known.kind() != DataType.Kind.BYTES);
    this.extract = extract;
  }

  @Override
  public void append(DecodedFrame frame, TextBuffer text) {
    text.add(label);
    int size = extract.sizeIn(frame);
    if (type.isPresent() && size >= type.get().size() && !isSmallUnsigned(type.get(), size)) {
      appendTyped(frame, type.get(), size, text);
    } else if (size >= 1 && size <= 4 && !(isName && isText(extract.bytesIn(frame), size))) {
      long number = extract.wordIn(frame, 0) & (1L << 8 * size) - 1;
      text.decimal(number);
      if (number > 9) {
        text.add(" (0x").hex(number, 2 * size).add(')');
      }
    } else {
      appendBytes(extract.bytesIn(frame), text);
    }
  }

  private static boolean isSmallUnsigned(DataType type, int size) {
    return type.kind() == DataType.Kind.UNSIGNED && size == type.size() && size <= 4;
  }

  private void appendTyped(DecodedFrame frame, DataType known, int size, TextBuffer text) {
    if (known.kind() == DataType.Kind.SIGNED && size == known.size()) {
      text.decimal(extract.wordIn(frame, 0) << 64 - known.bits() >> 64 - known.bits());
    } else {
      text.add(NodeValueDecoder.printable(TypedValue.format(extract.bytesIn(frame), known)));
    }
  }

  /** They are a text if they look like one. */
  private static void appendBytes(byte[] bytes, TextBuffer text) {
    int shown = Math.min(bytes.length, MOST_SHOWN);
    if (isText(bytes, shown)) {
      text.add('"');
      for (int i = 0; i < shown && bytes[i] != 0; i++) {
        text.add(bytes[i] < ' ' ? ' ' : (char) bytes[i]);
      }
      text.add('"');
    } else {
      text.spacedHex(bytes, shown);
    }
    if (shown < bytes.length) {
      text.add(" … (").decimal(bytes.length).add(" bytes)");
    }
  }

  private static boolean isText(byte[] bytes, int length) {
    int end = length;
    while (end > 1 && bytes[end - 1] == 0) {
      end--;
    }
    for (int i = 0; i < end; i++) {
      if (bytes[i] == 0x7F
          || bytes[i] < ' ' && bytes[i] != '\n' && bytes[i] != '\r' && bytes[i] != '\t') {
        return false;
      }
    }
    return true;
  }
}
