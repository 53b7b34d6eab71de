package org.canbench.trace.format.mdf;

import java.io.IOException;
import java.nio.ByteBuffer;

/** One value of a record: where its bits lie, and how they become a number. */
final class MdfChannel {
  private static final int VARIABLE = 1;
  private static final int MASTER = 2;
  private static final int VIRTUAL_MASTER = 3;
  private static final int VIRTUAL = 6;
  private static final int FIRST_SIGNED = 2;
  private static final int FIRST_REAL = 4;
  private static final int LINEAR = 1;
  private static final int INTERPOLATED_TABLE = 4;
  private static final int TABLE = 5;

  final String name;
  final int offset;

  /** For a value of variable length: the block that has the values. */
  final long values;

  private final int role;
  private final int type;
  private final int firstBit;
  private final int bits;
  private final int conversion;
  private final double[] parameters;

  MdfChannel(MdfFile file, MdfFile.Block block) throws IOException {
    ByteBuffer content = file.content(block, 12);
    name = file.text(block.link(2));
    values = block.link(5);
    role = content.get(0);
    type = content.get(2);
    firstBit = content.get(3) & 7;
    offset = content.getInt(4);
    bits = content.getInt(8);
    if (block.link(4) == 0) {
      conversion = 0;
      parameters = new double[0];
    } else {
      MdfFile.Block rule = file.block(block.link(4));
      ByteBuffer head = file.content(rule, 8);
      conversion = head.get(0);
      parameters = new double[head.getChar(6)];
      file.content(rule, 24 + 8 * parameters.length).position(24).asDoubleBuffer().get(parameters);
    }
  }

  boolean isTime() {
    return role == MASTER || role == VIRTUAL_MASTER;
  }

  boolean isVariable() {
    return role == VARIABLE;
  }

  private boolean isVirtual() {
    return role == VIRTUAL || role == VIRTUAL_MASTER;
  }

  private int size() {
    return (firstBit + bits + 7) / 8;
  }

  boolean isNumberWithin(int recordSize) {
    return isVirtual()
        || offset >= 0 && bits > 0 && bits <= Long.SIZE - firstBit && offset <= recordSize - size();
  }

  /** Whether {@link #value} knows its conversion. Any other only gives texts, or is a formula. */
  boolean isLinear() {
    return conversion <= LINEAR;
  }

  long raw(byte[] record) {
    boolean bigEndian = type % 2 == 1 && type <= FIRST_REAL + 1 && !isVariable();
    long pattern = 0;
    for (int i = 0; i < size(); i++) {
      pattern = pattern << 8 | record[offset + (bigEndian ? i : size() - 1 - i)] & 0xFF;
    }
    long top = pattern >>> firstBit << Long.SIZE - bits;
    return type / 2 == FIRST_SIGNED / 2 ? top >> Long.SIZE - bits : top >>> Long.SIZE - bits;
  }

  /** A virtual channel takes no bits: its raw value is the {@code index} of the record. */
  double value(byte[] record, long index) {
    long raw = isVirtual() ? index : raw(record);
    double number =
        isVirtual() || type / 2 != FIRST_REAL / 2
            ? raw
            : bits == Float.SIZE ? Float.intBitsToFloat((int) raw) : Double.longBitsToDouble(raw);
    if (conversion == LINEAR && parameters.length >= 2) {
      return parameters[0] + parameters[1] * number;
    } else if (conversion == TABLE || conversion == INTERPOLATED_TABLE) {
      for (int i = 0; i + 1 < parameters.length; i += 2) {
        if (parameters[i] == number) {
          return parameters[i + 1];
        }
      }
    }
    return number;
  }
}
