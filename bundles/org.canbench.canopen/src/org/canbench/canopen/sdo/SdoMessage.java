package org.canbench.canopen.sdo;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.OptionalLong;
import org.canbench.model.Address;
import org.canbench.model.DataType;
import org.canbench.transport.Frame;

/** The eight bytes of an SDO request or response. */
public final class SdoMessage {
  /** The top three bits of a request. */
  public enum Request {
    DOWNLOAD_SEGMENT,
    DOWNLOAD,
    UPLOAD,
    UPLOAD_SEGMENT,
    ABORT,
    BLOCK_UPLOAD,
    BLOCK_DOWNLOAD,
    UNKNOWN
  }

  /** The top three bits of a response. */
  public enum Response {
    UPLOAD_SEGMENT,
    DOWNLOAD_SEGMENT,
    UPLOAD,
    DOWNLOAD,
    ABORT,
    BLOCK_DOWNLOAD,
    BLOCK_UPLOAD,
    UNKNOWN
  }

  /** The most that one transfer may carry. */
  public static final int MAX_TRANSFER = 16 << 20;

  static final int SEGMENT_SIZE = 7;

  private static final int TOGGLE = 0x10;
  private static final int EXPEDITED = 0x02;
  private static final int SIZED = 0x01;
  private static final int LAST = 0x01;

  private static final Request[] REQUESTS = Request.values();
  private static final Response[] RESPONSES = Response.values();

  private final Frame frame;

  /** The frame must not be empty. Some devices leave out unused bytes. */
  public SdoMessage(Frame frame) {
    this.frame = frame;
  }

  Frame frame() {
    return frame;
  }

  /** Only this exact byte: others that begin alike are last segments of a block. */
  public boolean isAbort() {
    return frame.at(0) == Request.ABORT.ordinal() << 5;
  }

  void require(Request expected) throws SdoException {
    if (request() != expected) {
      throw SdoException.refusal(AbortCode.BAD_COMMAND);
    }
  }

  void require(Response expected) throws SdoException {
    if (response() != expected) {
      throw SdoException.refusal(AbortCode.BAD_COMMAND);
    }
  }

  public Request request() {
    return REQUESTS[frame.at(0) >> 5];
  }

  public Response response() {
    return RESPONSES[frame.at(0) >> 5];
  }

  /** Whether a request has all the bytes that its command announces. */
  public boolean isWholeRequest() {
    return frame.length()
        >= switch (request()) {
          case DOWNLOAD_SEGMENT -> 1 + segmentLength();
          case DOWNLOAD -> initiateLength();
          case UPLOAD -> 4;
          case ABORT -> 8;
          default -> 1;
        };
  }

  /** Whether a response has all the bytes that its command announces. */
  public boolean isWholeResponse() {
    return frame.length()
        >= switch (response()) {
          case UPLOAD_SEGMENT -> 1 + segmentLength();
          case UPLOAD -> initiateLength();
          case DOWNLOAD -> 4;
          case ABORT -> 8;
          default -> 1;
        };
  }

  private int initiateLength() {
    if (isExpedited()) {
      return isSized() ? 8 - (frame.at(0) >> 2 & 3) : 5;
    }
    return isSized() ? 8 : 4;
  }

  private int segmentLength() {
    return SEGMENT_SIZE - (frame.at(0) >> 1 & 7);
  }

  public Address address() {
    return frame.length() < 4
        ? Address.of(0)
        : new Address((int) frame.unsigned(1, 2), frame.at(3));
  }

  public boolean isExpedited() {
    return (frame.at(0) & EXPEDITED) != 0;
  }

  public boolean isSized() {
    return (frame.at(0) & SIZED) != 0;
  }

  public boolean toggle() {
    return (frame.at(0) & TOGGLE) != 0;
  }

  public boolean isLastSegment() {
    return (frame.at(0) & LAST) != 0;
  }

  /** The size that a segmented transfer announces, if it does. */
  public OptionalLong size() {
    return isSized() ? OptionalLong.of(frame.unsigned(4, 4)) : OptionalLong.empty();
  }

  public int abortCode() {
    return (int) frame.unsigned(4, 4);
  }

  /** All bytes after the address, unless the command says that fewer count. */
  public byte[] expeditedData() {
    return Arrays.copyOfRange(
        frame.data(), 4, isExpedited() && isSized() ? initiateLength() : frame.length());
  }

  public byte[] segmentData() {
    return Arrays.copyOfRange(frame.data(), 1, 1 + segmentLength());
  }

  /** The checksum of a block transfer. */
  public static int crcOf(byte[] data) {
    return Blocks.crcOf(data);
  }

  static boolean fitsExpedited(byte[] data) {
    return data.length >= 1 && data.length <= 4;
  }

  /** A command with an address and nothing else. */
  static byte[] plain(int specifier, Address address) {
    return addressed(specifier << 5, address, new byte[0]);
  }

  /** Opens a transfer of the data: expedited if that can hold it. */
  static byte[] initiate(int specifier, Address address, byte[] data) {
    return fitsExpedited(data)
        ? addressed(specifier << 5 | 4 - data.length << 2 | EXPEDITED | SIZED, address, data)
        : announce(specifier, address, data.length);
  }

  /** Opens a segmented transfer. */
  static byte[] announce(int specifier, Address address, int size) {
    return addressed(specifier << 5 | SIZED, address, DataType.UNSIGNED32.bytesOf(size));
  }

  static byte[] abort(Address address, int code) {
    return addressed(Request.ABORT.ordinal() << 5, address, DataType.UNSIGNED32.bytesOf(code));
  }

  /** Asks for a segment, or confirms one. */
  static byte[] toggled(int specifier, boolean toggle) {
    byte[] bytes = new byte[8];
    bytes[0] = (byte) (specifier << 5 | (toggle ? TOGGLE : 0));
    return bytes;
  }

  /** The segment of the data that begins at an offset. */
  static byte[] segment(byte[] data, int offset, boolean toggle) {
    int length = Math.min(SEGMENT_SIZE, data.length - offset);
    byte[] bytes = toggled(0, toggle);
    bytes[0] |= (byte) (SEGMENT_SIZE - length << 1 | (offset + length == data.length ? LAST : 0));
    System.arraycopy(data, offset, bytes, 1, length);
    return bytes;
  }

  static byte[] addressed(int command, Address address, byte[] data) {
    return ByteBuffer.allocate(8)
        .order(ByteOrder.LITTLE_ENDIAN)
        .put((byte) command)
        .putShort((short) address.index())
        .put((byte) address.subIndex())
        .put(data)
        .array();
  }
}
