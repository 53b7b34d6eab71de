package org.canbench.trace.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import java.util.zip.DeflaterOutputStream;
import org.canbench.testing.Checkout;
import org.canbench.testing.Frames;
import org.canbench.testing.Fuzz;
import org.canbench.trace.TextBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MdfTest {
  private static final int RECORD = 21;

  @TempDir Path folder;

  /** Builds a sorted file as the standard lays it out: each kind of frame has its own data. */
  private static final class Builder {
    private final ByteBuffer file =
        buffer(8192).put("MDF     4.10    ".getBytes(StandardCharsets.US_ASCII));

    Builder() {
      file.position(64);
      block("HD", buffer(32).putLong(1_700_000_000_000_000_000L).array(), new long[6]);
    }

    long block(String kind, byte[] content, long... links) {
      long place = file.position();
      file.put(("##" + kind).getBytes(StandardCharsets.US_ASCII))
          .putInt(0)
          .putLong(24 + 8L * links.length + content.length)
          .putLong(links.length);
      LongStream.of(links).forEach(file::putLong);
      file.put(content);
      return place;
    }

    long channel(String name, int role, int type, int offset, int bits, long next, long values) {
      long text = block("TX", (name + "\0").getBytes(StandardCharsets.US_ASCII));
      return block(
          "CN",
          buffer(72).putInt(role | type << 16).putInt(offset).putInt(bits).array(),
          next,
          0,
          text,
          0,
          0,
          values,
          0,
          0);
    }

    /** A record is a time, an identifier, a length, and the place of its bytes among the values. */
    long group(String kind, long data, long values, long next) {
      long channel = channel(kind + ".DataBytes", 1, 10, 13, 64, 0, values);
      channel = channel(kind + ".DLC", 0, 0, 12, 4, channel, 0);
      channel = channel(kind + ".ID", 0, 0, 8, 32, channel, 0);
      channel = channel("time", 2, 4, 0, 64, channel, 0);
      return block(
          "DG",
          new byte[8],
          next,
          block("CG", buffer(32).putInt(24, RECORD).array(), 0, channel, 0, 0, 0, 0),
          data,
          0);
    }

    long packed(byte[] records) throws IOException {
      ByteArrayOutputStream zipped = new ByteArrayOutputStream();
      try (OutputStream output = new DeflaterOutputStream(zipped)) {
        for (int column = 0; column < RECORD; column++) {
          for (int i = column; i < records.length; i += RECORD) {
            output.write(records[i]);
          }
        }
      }
      return block(
          "DZ",
          buffer(24 + zipped.size())
              .putInt('D' | 'T' << 8 | 1 << 16)
              .putInt(RECORD)
              .putLong(records.length)
              .putLong(zipped.size())
              .put(zipped.toByteArray())
              .array());
    }
  }

  private static ByteBuffer buffer(int size) {
    return ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static byte[] record(double time, int id, int length, long offset) {
    return buffer(RECORD).putDouble(time).putInt(id).put((byte) length).putLong(offset).array();
  }

  private static byte[] sorted() throws IOException {
    Builder mdf = new Builder();
    long values = mdf.block("SD", Frames.bytes("01000000 11 02000000 2233 01000000 44"));
    long first =
        mdf.packed(
            buffer(2 * RECORD)
                .put(record(1, 0x123, 1, 0))
                .put(record(3, 0x80000005, 2, 5))
                .array());
    long rest = mdf.block("DL", new byte[16], 0, mdf.block("DT", record(4, 0x124, 1, 11)));
    long list = mdf.block("HL", new byte[8], mdf.block("DL", new byte[16], rest, first));
    long remotes = mdf.group("CAN_RemoteFrame", mdf.block("DT", record(2, 0x701, 1, 0)), 0, 0);
    mdf.file.putLong(88, mdf.group("CAN_DataFrame", list, values, remotes));
    return Arrays.copyOf(mdf.file.array(), mdf.file.position());
  }

  @Test
  void sortedAndCompressedGroupsAreMergedByTime() throws IOException {
    Traces trace = Traces.read(sorted());
    assertEquals(
        "1.000000 0 123#11 2.000000 0 701#R1 3.000000 0 00000005#2233 4.000000 0 124#44",
        trace.timed());
    assertEquals(List.of(1_700_000_000_000_000_000L, 0L), List.of(trace.origin(), trace.skipped()));
  }

  @ParameterizedTest
  @CsvSource({
    "1815,0CF00400#F0FF7D0000FFFFFF",
    "2010,7EC#103E620101FFF7E7",
    "5588,009#FF43104A01FA8F7F"
  })
  void unfinishedLogsAreReadToTheirEndOrTheirCut(int count, String last) throws IOException {
    byte[] content = Files.readAllBytes(Checkout.corpus("more/canedge-" + count + ".mf4"));
    Traces whole = Traces.read(content);
    assertEquals(
        List.of(count, 0L, last),
        List.of(whole.frames().size(), whole.skipped(), whole.notations().get(count - 1)));
    Traces cut = Traces.read(Arrays.copyOf(content, content.length - 3));
    assertEquals(whole.notations().subList(0, count - 1), cut.notations());
    assertContains(
        cut.complaints().toString(),
        "after frame " + (count - 1),
        "cut off at byte " + (content.length - 3));
  }

  @Test
  void aListThatLeadsToItselfIsRefused() throws IOException {
    ByteBuffer content = ByteBuffer.wrap(sorted()).order(ByteOrder.LITTLE_ENDIAN);
    long group = content.getLong(88);
    content.putLong((int) group + 24, group);
    assertContains(
        assertThrows(IOException.class, () -> Traces.read(content.array())).getMessage(),
        "damaged at byte " + group);
  }

  @Test
  void damageNeverEndsInAFaultOfOurs() throws IOException {
    Random random = new Random(1);
    int read = 0;
    for (byte[] whole :
        List.of(sorted(), Files.readAllBytes(Checkout.corpus("more/canedge-1815.mf4")))) {
      for (int round = 0; round < Fuzz.rounds(150); round++) {
        byte[] content = Arrays.copyOf(whole, Math.min(whole.length, 16_000));
        for (int change = 0; change <= round % 12; change++) {
          content[16 + random.nextInt(content.length - 16)] = (byte) random.nextInt();
        }
        try {
          Traces.read(content).frames().forEach(frame -> frame.appendLine(new TextBuffer()));
          read++;
        } catch (IOException refused) {
          assertContains(refused.getMessage(), "MDF");
        }
      }
    }
    assertTrue(read > 0);
  }
}
