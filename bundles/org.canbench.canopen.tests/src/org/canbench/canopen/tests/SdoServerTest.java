package org.canbench.canopen.tests;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.canbench.canopen.sdo.ObjectStore;
import org.canbench.canopen.sdo.SdoChannel;
import org.canbench.canopen.sdo.SdoServer;
import org.canbench.model.Address;
import org.canbench.testing.Frames;
import org.canbench.transport.Frame;
import org.canbench.transport.VirtualClock;
import org.junit.jupiter.api.Test;

class SdoServerTest implements ObjectStore {
  private final List<Frame> sent = new ArrayList<>();
  private final SdoServer server =
      new SdoServer(SdoChannel.standard(3), Frames.into(sent::add), new VirtualClock(), this);
  private byte[] value = new byte[0];
  private int typeSize;

  @Override
  public byte[] read(Address address) {
    return value;
  }

  @Override
  public int checkWritable(Address address) {
    return typeSize;
  }

  @Override
  public void write(Address address, byte[] data) {
    value = data;
  }

  @Test
  void answersARealMasterAsTheRealAmplifierDid() throws IOException {
    ByteBuffer words = ByteBuffer.allocate(56).order(ByteOrder.LITTLE_ENDIAN);
    IntStream.of(
            24, 36, 14, 10, 0, 194, 0, 450, 0, 0, 7221, 644, 6726, 18748, 450, 0, 0, 0, 18632,
            12113, 0, 11612, 5249, 3431, 169, 191, 0, 5000)
        .forEach(word -> words.putShort((short) word));
    value = words.array();
    Frames.amplifierCapture().forEach(server::receive);
    assertEquals(
        Frames.amplifierCapture().stream().filter(frame -> frame.id() == 0x583).toList(), sent);
  }

  @Test
  void aDownloadWithoutSizeTakesTheLengthOfTheType() {
    typeSize = 2;
    server.receive(Frames.parse("603#22 17 10 00 E8 03 AA BB"));
    assertArrayEquals(Frames.bytes("E8 03"), value);
    assertEquals(Frames.all("583#60 17 10 00 00 00 00 00"), sent);
  }

  @Test
  void aWrongToggleOrAStraySegmentStoresNothing() {
    Frames.all(
            "603#21 00 20 00 08 00 00 00",
            "603#10 01 02 03 04 05 06 07",
            "603#0D 08 00 00 00 00 00 00")
        .forEach(server::receive);
    assertEquals(
        Frames.all(
            "583#60 00 20 00 00 00 00 00",
            "583#80 00 20 00 00 00 03 05",
            "583#80 00 20 00 01 00 04 05"),
        sent);
    assertEquals(0, value.length);
  }
}
