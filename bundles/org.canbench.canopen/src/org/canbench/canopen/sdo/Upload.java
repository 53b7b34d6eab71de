package org.canbench.canopen.sdo;

import java.util.Optional;
import org.canbench.model.Address;

/** A read. The server may answer a request for blocks in the normal way. */
final class Upload implements Transfer {
  private final SdoLine line;
  private final Address address;
  private final SdoSettings settings;
  private final boolean confirmedAsWrite;
  private SegmentCollector segments;
  private BlockReceiver blocks;

  Upload(SdoLine line, Address address, SdoSettings settings, boolean confirmedAsWrite) {
    this.line = line;
    this.address = address;
    this.settings = settings;
    this.confirmedAsWrite = confirmedAsWrite;
  }

  @Override
  public byte[] initiate() {
    return settings.mode() == SdoSettings.Mode.BLOCK
        ? Blocks.invite(address, settings.blockSize(), settings.crc())
        : SdoMessage.plain(SdoMessage.Request.UPLOAD.ordinal(), address);
  }

  @Override
  public Optional<byte[]> open(SdoMessage reply) throws SdoException {
    if (settings.mode() == SdoSettings.Mode.BLOCK
        && Blocks.commandOf(reply.frame()) == Blocks.OFFER) {
      blocks =
          new BlockReceiver(
              line,
              reply.frame(),
              settings.crc(),
              settings.blockSize(),
              settings.timeout().dividedBy(2));
      blocks.answer(Blocks.padded(Blocks.START));
      return Optional.empty();
    }
    if (confirmedAsWrite && reply.response() == SdoMessage.Response.DOWNLOAD) {
      return Optional.of(reply.expeditedData());
    }
    reply.require(SdoMessage.Response.UPLOAD);
    if (reply.isExpedited()) {
      return Optional.of(reply.expeditedData());
    }
    segments = new SegmentCollector(reply.size());
    askForSegment();
    return Optional.empty();
  }

  @Override
  public Optional<byte[]> proceed(SdoMessage reply) throws SdoException {
    if (isInBlocks()) {
      Optional<byte[]> value = blocks.receive(reply.frame());
      value.ifPresent(whole -> line.send(Blocks.padded(Blocks.CONFIRM)));
      return value;
    }
    reply.require(SdoMessage.Response.UPLOAD_SEGMENT);
    Optional<byte[]> value = segments.add(reply);
    if (value.isEmpty()) {
      askForSegment();
    }
    return value;
  }

  private void askForSegment() {
    line.send(SdoMessage.toggled(SdoMessage.Request.UPLOAD_SEGMENT.ordinal(), segments.toggle()));
  }

  @Override
  public SdoProgress progress() {
    if (isInBlocks()) {
      return blocks.progress();
    }
    return segments == null ? SdoProgress.NONE : segments.progress();
  }

  @Override
  public boolean isInBlocks() {
    return blocks != null;
  }
}
