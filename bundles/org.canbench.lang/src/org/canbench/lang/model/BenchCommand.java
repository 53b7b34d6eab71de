package org.canbench.lang.model;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.canbench.device.value.Units;
import org.canbench.lang.ast.Builtin;
import org.canbench.lang.ast.Call;
import org.canbench.lang.ast.FrameDecl;

/**
 * The built-in procedures that work on a bench or with its operator. A user's own name hides one of
 * these.
 */
public enum BenchCommand {
  SCAN("scan", Subject.BUS, Type.PLAIN),
  LSS_SCAN("lssScan", Subject.BUS, Type.PLAIN),
  LSS_ASSIGN("lssAssign", Subject.EITHER, Type.Simple.NOTHING),
  LSS_BITRATE(
      "lssBitrate", Subject.NODE, Type.Simple.NOTHING, new Type.OfQuantity(Units.BIT_PER_SECOND)),
  CONFIG_PLAN("configPlan", Subject.EITHER, Type.PLAIN),
  CONFIG_APPLY("configApply", Subject.EITHER, Type.Simple.NOTHING),
  CONFIG_VERIFY("configVerify", Subject.EITHER, Type.Simple.BOOLEAN),
  CONFIG_STORE("configStore", Subject.EITHER, Type.Simple.NOTHING),
  FIRMWARE_DOWNLOAD("firmwareDownload", Subject.NODE, Type.Simple.NOTHING, Type.Simple.TEXT),
  SOFTWARE_ID("softwareId", Subject.NODE, Type.PLAIN),
  CONFIG_BACKUP("configBackup", Subject.NODE, Type.Simple.NOTHING, Type.Simple.TEXT),
  HEARTBEAT("heartbeat", Subject.NODE, Type.Simple.TEXT),
  EMCY("emcy", Subject.NODE, Type.PLAIN),
  RAW_FRAME("rawFrame", Subject.PLACE, Type.Simple.BYTES, Type.PLAIN),
  SEND_FRAME("sendFrame", Subject.PLACE, Type.Simple.NOTHING, Type.PLAIN, Type.Simple.BYTES),
  SEND_FD_FRAME("sendFdFrame", Subject.PLACE, Type.Simple.NOTHING, Type.PLAIN, Type.Simple.BYTES),
  SEND_REMOTE("sendRemote", Subject.PLACE, Type.Simple.NOTHING, Type.PLAIN, Type.PLAIN),
  SEND_SYNC("sendSync", Subject.PLACE, Type.Simple.NOTHING),
  AWAIT_SYNC("awaitSync", Subject.PLACE, Type.PLAIN),
  SEND_TIME("sendTime", Subject.PLACE, Type.Simple.NOTHING, Type.Simple.TEXT),
  GUARD_NODE("guardNode", Subject.NODE, Type.Simple.TEXT),
  NODE_ID("nodeId", Subject.NODE, Type.PLAIN),
  LAST_EMCY("lastEmcy", Subject.NODE, Type.PLAIN),
  ERROR_TEXT("errorText", Subject.NODE, Type.Simple.TEXT, Type.PLAIN),
  INJECT("inject", Subject.PLACE, Type.Simple.NOTHING, Type.Simple.TEXT),
  CLEAR_FAULTS("clearFaults", Subject.NONE, Type.Simple.NOTHING),
  PLOT(
      "plot",
      Subject.NONE,
      Type.Simple.NOTHING,
      Type.Simple.TEXT,
      new Type.OfCurve(Type.Simple.UNKNOWN)),
  WAS_SENT("wasSent", Subject.FRAME, Type.Simple.BOOLEAN),
  /** Its result has the fields of its argument. */
  LAST_SENT("lastSent", Subject.FRAME, Type.Simple.UNKNOWN),
  TIME_BETWEEN("timeBetween", Subject.FRAMES, Type.TIME),
  COMMAND_FAILED("commandFailed", Subject.NONE, Type.Simple.BOOLEAN),
  SCPI_WRITE("scpiWrite", Subject.INSTRUMENT, Type.Simple.NOTHING, Type.Simple.TEXT),
  SCPI_READ("scpiRead", Subject.INSTRUMENT, Type.Simple.TEXT, Type.Simple.TEXT),
  SCPI_NUMBER("scpiNumber", Subject.INSTRUMENT, Type.PLAIN, Type.Simple.TEXT),
  UNIT_SERIAL("unitSerial", Subject.NONE, Type.Simple.TEXT),
  HAS_UNIT_SERIAL("hasUnitSerial", Subject.NONE, Type.Simple.BOOLEAN),
  SET_UNIT_SERIAL("setUnitSerial", Subject.NONE, Type.Simple.NOTHING, Type.Simple.TEXT),
  SDO_READ("sdoRead", Subject.NODE, Type.Simple.BYTES, Type.Simple.TEXT),
  SDO_READ_BLOCK("sdoReadBlock", Subject.NODE, Type.Simple.BYTES, Type.Simple.TEXT),
  SDO_WRITE("sdoWrite", Subject.NODE, Type.Simple.NOTHING, Type.Simple.TEXT, Type.Simple.BYTES),
  SDO_WRITE_BLOCK(
      "sdoWriteBlock", Subject.NODE, Type.Simple.NOTHING, Type.Simple.TEXT, Type.Simple.BYTES),
  SDO_WRITE_ABORT("sdoWriteAbort", Subject.NODE, Type.PLAIN, Type.Simple.TEXT, Type.Simple.BYTES),
  SDO_ABORT("sdoAbort", Subject.NODE, Type.PLAIN, Type.Simple.TEXT),
  IN_RPDO("inRpdo", Subject.NODE, Type.Simple.BOOLEAN, Type.Simple.TEXT),
  IN_TPDO("inTpdo", Subject.NODE, Type.Simple.BOOLEAN, Type.Simple.TEXT),
  EDS_HAS("edsHas", Subject.NODE, Type.Simple.BOOLEAN, Type.Simple.TEXT),
  EDS_ACCESS("edsAccess", Subject.NODE, Type.Simple.TEXT, Type.Simple.TEXT),
  EDS_SIZE("edsSize", Subject.NODE, Type.PLAIN, Type.Simple.TEXT),
  EDS_DEFAULT("edsDefault", Subject.NODE, Type.Simple.BYTES, Type.Simple.TEXT),
  EDS_ENTRIES("edsEntries", Subject.NODE, new Type.OfList(Type.Simple.TEXT)),
  CONFIRM("confirm", Subject.NONE, Type.Simple.BOOLEAN, Type.Simple.TEXT, Type.Simple.TEXT),
  ASK_TEXT("askText", Subject.NONE, Type.Simple.TEXT, Type.Simple.TEXT, Type.Simple.TEXT),
  /** Its last argument gives the unit of the answer. */
  ASK_NUMBER(
      "askNumber",
      Subject.NONE,
      Type.PLAIN,
      Type.Simple.TEXT,
      Type.Simple.TEXT,
      Type.Simple.UNKNOWN);

  /** What the first argument may be. */
  public enum Subject {
    BUS("a bus"),
    NODE("a CANopen node"),
    EITHER("a bus or a CANopen node"),
    PLACE("a bus or a node"),
    INSTRUMENT("a SCPI instrument"),
    FRAME("a frame that goes to a device"),
    FRAMES("two frames that go to one device"),
    NONE("");

    private final String words;

    Subject(String words) {
      this.words = words;
    }

    /** How many arguments it takes up. */
    public int count() {
      return this == NONE ? 0 : this == FRAMES ? 2 : 1;
    }

    public boolean accepts(Type type) {
      if (this == INSTRUMENT || ScpiDevices.isInstrument(type)) {
        return type == Type.Simple.UNKNOWN || this == INSTRUMENT && ScpiDevices.isInstrument(type);
      }
      if (this == FRAME || this == FRAMES) {
        return type == Type.Simple.UNKNOWN
            || type instanceof Type.OfFields fields
                && fields.layout() instanceof FrameDecl frame
                && frame.isOutgoing();
      }
      return type == Type.Simple.UNKNOWN
          || this != NODE && type instanceof Type.OfBus
          || this != BUS && type.isCanopenNode()
          || this == PLACE && type.description().isPresent();
    }

    @Override
    public String toString() {
      return words;
    }
  }

  private final String word;
  private final Subject subject;
  private final Type result;
  private final List<Type> more;

  BenchCommand(String word, Subject subject, Type result, Type... more) {
    this.word = word;
    this.subject = subject;
    this.result = result;
    this.more = List.of(more);
  }

  public static Optional<BenchCommand> of(Call call) {
    return Syntax.named(call.getCallee(), Builtin.class)
        .flatMap(
            builtin ->
                Arrays.stream(values())
                    .filter(command -> command.word.equals(builtin.getName()))
                    .findFirst());
  }

  public boolean commissions() {
    return compareTo(CONFIG_BACKUP) <= 0;
  }

  /** Whether it stands after {@code receive}. */
  public boolean isReceived() {
    return EnumSet.range(HEARTBEAT, RAW_FRAME).contains(this);
  }

  /** Whether its second argument is the address of an entry, as text. */
  public boolean takesAddress() {
    return EnumSet.range(SDO_READ, EDS_DEFAULT).contains(this);
  }

  /** Whether it tells what has been sent, and so takes frames by their names. */
  public boolean looksBack() {
    return subject == Subject.FRAME || subject == Subject.FRAMES;
  }

  public boolean asksOperator() {
    return compareTo(CONFIRM) >= 0;
  }

  /** Its arguments in words. */
  public String signature() {
    String words =
        Stream.concat(
                Stream.of(subject.toString()),
                more.stream()
                    .map(
                        type ->
                            type == Type.Simple.UNKNOWN
                                ? "a number with the unit"
                                : type.toString()))
            .filter(part -> !part.isEmpty())
            .collect(Collectors.joining(" and "));
    return words.isEmpty() ? "no arguments" : words;
  }

  public Subject subject() {
    return subject;
  }

  /** The types of the arguments after the first. */
  public List<Type> more() {
    return more;
  }

  public Type result() {
    return result;
  }

  @Override
  public String toString() {
    return word;
  }
}
