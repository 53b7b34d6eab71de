package org.canbench.trace.format.mdf;

import java.io.IOException;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.canbench.trace.TraceFrame;

/** The records of one data group. In an unsorted file, each begins with the ID of its kind. */
final class MdfRecords {
  private final MdfFile file;
  private final long first;
  private final boolean unfinished;
  private final int idSize;
  private final List<MdfGroup> groups = new ArrayList<>();
  private final Map<MdfGroup, Values> values = new IdentityHashMap<>();
  private final byte[] record;
  private final MdfData data;

  MdfRecords(MdfFile file, MdfFile.Block block, boolean unfinished) throws IOException {
    this.file = file;
    this.unfinished = unfinished;
    first = block.link(2);
    idSize = file.content(block, 1).get(0);
    for (MdfFile.Block group : file.chain(block.link(1), "CG")) {
      groups.add(new MdfGroup(file, group));
    }
    if (idSize < 0 || idSize > Long.BYTES || idSize == 0 && groups.size() > 1) {
      throw new MdfFile.Broken("a data group is damaged", block.place());
    }
    record =
        new byte
            [(int)
                groups.stream()
                    .filter(MdfGroup::holdsFrames)
                    .mapToLong(group -> group.size)
                    .max()
                    .orElse(0)];
    data = new MdfData(file, first, unfinished);
  }

  boolean holdsFrames() {
    return record.length > 0;
  }

  private MdfGroup nextGroup(MdfData from) throws IOException {
    long place = from.place();
    long id = from.number(idSize);
    for (int i = 0; i < groups.size(); i++) {
      if (idSize == 0 || groups.get(i).recordId == id) {
        return groups.get(i);
      }
    }
    throw new MdfFile.Broken("a record is of an unknown kind", place);
  }

  private static void skip(MdfGroup group, MdfData from) throws IOException {
    from.skip(group.isVariable ? from.number(Integer.BYTES) : group.size);
  }

  /** Returns false at the end. */
  boolean next(TraceFrame frame) throws IOException {
    while (data.hasMore()) {
      long place = data.place();
      MdfGroup group = nextGroup(data);
      if (group.holdsFrames()) {
        data.read(record, (int) group.size);
        if (!group.read(record, frame) || !readData(group, frame)) {
          throw new MdfFile.Broken("a frame is damaged", place);
        }
        return true;
      }
      skip(group, data);
    }
    return false;
  }

  private boolean readData(MdfGroup group, TraceFrame frame) throws IOException {
    if (group.data().isEmpty()) {
      return true;
    }
    MdfChannel channel = group.data().get();
    if (channel.isVariable()) {
      if (!values.containsKey(group)) {
        values.put(group, new Values(channel.values));
      }
      return frame.length == 0 || values.get(group).read(channel.raw(record), frame);
    } else if (channel.offset + frame.length > group.size) {
      return false;
    }
    System.arraycopy(record, channel.offset, frame.data, 0, frame.length);
    return true;
  }

  /**
   * The data bytes that lie apart from their frames: in blocks of their own, or among the records.
   */
  private final class Values {
    private final long link;
    private final Optional<MdfGroup> own;
    private MdfData from;
    private long offset;

    Values(long link) {
      this.link = link;
      own = groups.stream().filter(group -> group.place == link && group.isVariable).findFirst();
    }

    /** {@code wanted} counts the bytes of all values before, with their lengths. */
    boolean read(long wanted, TraceFrame frame) throws IOException {
      if (from == null) {
        from = new MdfData(file, own.isPresent() ? first : link, unfinished);
      }
      // A logger that has not finished its file may have left all offsets zero.
      boolean next = wanted == 0 && unfinished;
      while (next || offset <= wanted) {
        MdfGroup group = own.isPresent() ? nextGroup(from) : null;
        if (group != null && group != own.get()) {
          skip(group, from);
          continue;
        }
        boolean found = next || offset == wanted;
        long length = from.number(Integer.BYTES);
        offset += Integer.BYTES + length;
        if (found && length >= frame.length) {
          from.read(frame.data, frame.length);
          from.skip(length - frame.length);
          return true;
        } else if (found) {
          return false;
        }
        from.skip(length);
      }
      return false;
    }
  }
}
