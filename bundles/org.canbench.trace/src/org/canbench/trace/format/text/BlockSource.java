package org.canbench.trace.format.text;

import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.canbench.trace.OrderedWork;
import org.canbench.trace.TraceFrame;
import org.canbench.trace.format.BusNames;
import org.canbench.trace.format.Damage;
import org.canbench.trace.format.FrameSource;

/** Reads a text whose lines stand alone: it is cut into blocks, which all cores parse. */
final class BlockSource implements FrameSource {
  private final InputStream input;
  private final Supplier<LineFormat> formats;
  private final Set<String> notes;
  private final Damage damage;
  private final BooleanSupplier cut;
  private final OrderedWork<TextBlock> work = new OrderedWork<>();
  private final Map<String, String> buses = new HashMap<>();

  /** The start of a line whose end has not come yet. Of one that is too long, enough to tell. */
  private final byte[] unfinished = new byte[Line.LONGEST + 1];

  private int unfinishedSize;
  private boolean afterReturn;
  private boolean ended;
  private TextBlock block = new TextBlock();
  private long linesBefore;
  private String bus;

  BlockSource(
      InputStream input,
      Supplier<LineFormat> formats,
      Set<String> notes,
      Damage damage,
      BooleanSupplier cut) {
    this.input = input;
    this.formats = formats;
    this.notes = notes;
    this.damage = damage;
    this.cut = cut;
  }

  @Override
  public boolean next(TraceFrame frame) throws IOException {
    do {
      while (block.next(frame)) {
        if (frame.bus.equals(bus) || admit(frame.bus)) {
          return true;
        }
      }
    } while (nextBlock());
    notes.forEach(damage::note);
    return false;
  }

  /** A block knows only its own buses, but their limit holds for the whole text. */
  private boolean admit(String name) {
    try {
      if (!buses.containsKey(name)) {
        BusNames.requireRoom(buses.size());
        buses.put(name, name);
      }
      bus = name;
      return true;
    } catch (BadLine e) {
      damage.addLine(linesBefore + block.lineOfFrame(), e.getMessage(), () -> name);
      return false;
    }
  }

  private boolean nextBlock() throws IOException {
    linesBefore += block.lines();
    for (TextBlock free = block; !ended && !work.isFull(); free = null) {
      TextBlock filled = free == null ? new TextBlock() : free;
      int size = fill(filled.bytes());
      work.add(() -> filled.parse(size, formats.get()));
    }
    if (work.isEmpty()) {
      return false;
    }
    block = work.take();
    block.report(damage, linesBefore);
    return true;
  }

  /** Returns how many of the bytes are whole lines. */
  private int fill(byte[] bytes) throws IOException {
    System.arraycopy(unfinished, 0, bytes, 0, unfinishedSize);
    int size =
        unfinishedSize + input.readNBytes(bytes, unfinishedSize, bytes.length - unfinishedSize);
    ended = size < bytes.length;
    if (afterReturn && size > 0 && bytes[0] == '\n') {
      // The second half of a CR LF ends no line of its own.
      System.arraycopy(bytes, 1, bytes, 0, --size);
    }
    int whole = size;
    if (!ended || cut.getAsBoolean()) {
      while (whole > 0 && bytes[whole - 1] != '\n' && bytes[whole - 1] != '\r') {
        whole--;
      }
    }
    afterReturn = size > 0 && bytes[size - 1] == '\r';
    unfinishedSize = Math.min(size - whole, unfinished.length);
    System.arraycopy(bytes, whole, unfinished, 0, unfinishedSize);
    return whole;
  }
}
