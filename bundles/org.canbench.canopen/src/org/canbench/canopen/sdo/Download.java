package org.canbench.canopen.sdo;

import java.util.Optional;
import java.util.OptionalLong;
import org.canbench.model.Address;

/** A write. */
final class Download implements Transfer {
  private final SdoLine line;
  private final Address address;
  private final byte[] data;
  private final SdoSettings settings;
  private BlockSender blocks;
  private int confirmed;
  private boolean toggle;

  Download(SdoLine line, Address address, byte[] data, SdoSettings settings) {
    this.line = line;
    this.address = address;
    this.data = data;
    this.settings = settings;
  }

  @Override
  public byte[] initiate() {
    return switch (settings.mode()) {
      case NORMAL -> SdoMessage.initiate(SdoMessage.Request.DOWNLOAD.ordinal(), address, data);
      case SEGMENTED ->
          SdoMessage.announce(SdoMessage.Request.DOWNLOAD.ordinal(), address, data.length);
      case BLOCK -> Blocks.offer(address, data.length, settings.crc());
    };
  }

  @Override
  public Optional<byte[]> open(SdoMessage reply) throws SdoException {
    if (settings.mode() == SdoSettings.Mode.BLOCK) {
      if (Blocks.commandOf(reply.frame()) != Blocks.INVITE) {
        throw SdoException.refusal(AbortCode.BAD_COMMAND);
      }
      int size = Blocks.blockSizeIn(reply.frame(), 4);
      blocks =
          new BlockSender(
              line, data, settings.crc() && Blocks.offersCrc(reply.frame()), reply.frame());
      blocks.sendBlock(size);
      return Optional.empty();
    }
    reply.require(SdoMessage.Response.DOWNLOAD);
    return settings.mode() == SdoSettings.Mode.NORMAL && SdoMessage.fitsExpedited(data)
        ? Optional.of(data)
        : sendSegment();
  }

  @Override
  public Optional<byte[]> proceed(SdoMessage reply) throws SdoException {
    if (isInBlocks()) {
      return blocks.receive(reply.frame()) ? Optional.of(data) : Optional.empty();
    }
    reply.require(SdoMessage.Response.DOWNLOAD_SEGMENT);
    if (reply.toggle() != toggle) {
      throw SdoException.refusal(AbortCode.TOGGLE);
    }
    toggle = !toggle;
    confirmed += SdoMessage.SEGMENT_SIZE;
    return confirmed >= data.length ? Optional.of(data) : sendSegment();
  }

  private Optional<byte[]> sendSegment() {
    line.send(SdoMessage.segment(data, confirmed, toggle));
    return Optional.empty();
  }

  @Override
  public SdoProgress progress() {
    return new SdoProgress(
        isInBlocks() ? blocks.bytesDone() : confirmed, OptionalLong.of(data.length));
  }

  @Override
  public boolean isInBlocks() {
    return blocks != null;
  }
}
