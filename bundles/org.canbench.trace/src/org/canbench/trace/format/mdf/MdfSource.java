package org.canbench.trace.format.mdf;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.canbench.trace.TraceFrame;
import org.canbench.trace.format.Damage;
import org.canbench.trace.format.FrameSource;

/** The bus logs of ASAM MDF 4. The frames of all data groups are merged by their times. */
public final class MdfSource implements FrameSource {
  private static final int IDENTIFICATION = 64;
  private static final int MOST_GROUPS = 256;

  /** A data group with its next frame. */
  private record Head(MdfRecords records, TraceFrame frame) {}

  private final MdfFile file;
  private final Damage damage;
  private final List<Head> heads = new ArrayList<>();
  private final long origin;
  private boolean begun;
  private Head taken;

  private MdfSource(MdfFile file, Damage damage) throws IOException {
    this.file = file;
    this.damage = damage;
    ByteBuffer start = file.read(0, IDENTIFICATION);
    if (start.get(8) != '4') {
      throw new IOException("only version 4 of MDF can be read");
    }
    MdfFile.Block header = file.block(IDENTIFICATION);
    long time = file.content(header, Long.BYTES).getLong(0);
    origin = time < 0 || time > Long.MAX_VALUE / 2 ? 0 : time;
    for (MdfFile.Block group : file.chain(header.link(0), "DG")) {
      MdfRecords records = new MdfRecords(file, group, start.get(0) == 'U');
      if (records.holdsFrames()) {
        heads.add(new Head(records, new TraceFrame()));
      }
      if (heads.size() > MOST_GROUPS) {
        throw new IOException(
            "this MDF file has more than " + MOST_GROUPS + " groups of CAN frames");
      }
    }
    if (heads.isEmpty()) {
      throw new IOException("this MDF file has no CAN frames; decoded signals cannot be read");
    }
  }

  public static boolean isStart(byte[] head) {
    return new String(head, 0, Math.min(head.length, 11), StandardCharsets.US_ASCII)
        .matches("(MDF {5}|UnFinMF )\\d\\.\\d");
  }

  /** Blocks lie in any order, so input that is no plain {@code path} goes into a temporary file. */
  public static MdfSource open(InputStream input, Optional<Path> path, Damage damage)
      throws IOException {
    FileChannel channel =
        path.isPresent()
            ? FileChannel.open(path.get())
            : FileChannel.open(
                Files.createTempFile("canbench", ".mf4"),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
    try {
      if (path.isEmpty()) {
        input.transferTo(Channels.newOutputStream(channel));
      }
      return new MdfSource(new MdfFile(channel), damage);
    } catch (IOException e) {
      channel.close();
      throw e instanceof MdfFile.Broken
          ? new IOException("the MDF file's list of contents cannot be read: " + e.getMessage(), e)
          : e;
    }
  }

  @Override
  public boolean next(TraceFrame frame) throws IOException {
    if (!begun) {
      begun = true;
      for (Head head : List.copyOf(heads)) {
        advance(head);
      }
    } else if (taken != null) {
      advance(taken);
    }
    taken = null;
    for (int i = 0; i < heads.size(); i++) {
      taken = taken == null || heads.get(i).frame.nanos < taken.frame.nanos ? heads.get(i) : taken;
    }
    if (taken != null) {
      frame.set(taken.frame);
    }
    return taken != null;
  }

  private void advance(Head head) throws IOException {
    try {
      if (head.records.next(head.frame)) {
        return;
      }
    } catch (MdfFile.Broken e) {
      damage.add(e.getMessage());
    }
    heads.remove(head);
  }

  @Override
  public long origin() {
    return origin;
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
