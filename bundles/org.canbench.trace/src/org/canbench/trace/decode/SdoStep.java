package org.canbench.trace.decode;

import java.util.List;
import java.util.Optional;
import org.canbench.canopen.sdo.AbortCode;
import org.canbench.model.Address;
import org.canbench.trace.Identifier;
import org.canbench.trace.TextBuffer;

/** What one frame does within an SDO transfer. */
enum SdoStep {
  ASK(""),
  /** A request that carries the whole value. */
  GIVE(""),
  ANNOUNCE(", in segments"),
  ANNOUNCE_BLOCKS(", in blocks"),
  GO_ON(": go on"),
  SEGMENT(": segment"),
  WRONG_TOGGLE(": wrong toggle bit"),
  BLOCK_SEGMENT(": block segment"),
  BLOCK_END(": end of the blocks"),
  WRONG_CRC(": wrong CRC"),
  DONE(""),
  /** The end of a transfer of which the trace lacks a part. */
  DONE_UNSEEN(""),
  REFUSED(" refused"),
  GIVEN_UP(" given up"),
  REPEATED(": a second answer"),
  STRAY("part of a transfer whose start is not in the trace"),
  TOO_SHORT("too short"),
  UNKNOWN("unknown command");

  private final String words;

  SdoStep(String words) {
    this.words = words;
  }

  Meaning meaning(
      Identifier identifier,
      NodeLabel label,
      boolean writes,
      Address address,
      NodeValueDecoder values) {
    if (compareTo(STRAY) >= 0) {
      return new Meaning(identifier, label, Service.SDO, Meaning.Words.fixed(words));
    }
    String verb = writes ? "write " : "read ";
    Meaning.Words named = Meaning.Words.fixed(verb + values.nameOf(address) + words);
    Meaning.Words value = values.words(address, this == GIVE ? Extract.EXPEDITED : Extract.PAYLOAD);
    Meaning.Words whole =
        switch (this) {
          case GIVE -> (frame, text) -> value.append(frame, text.add(verb));
          case DONE ->
              (frame, text) -> {
                value.append(frame, text.add(verb));
                appendLatency(frame, text.add(", ok"));
              };
          case DONE_UNSEEN ->
              (frame, text) -> {
                named.append(frame, text);
                appendLatency(frame, text.add(", ok"));
              };
          case REFUSED, GIVEN_UP ->
              (frame, text) -> {
                named.append(frame, text);
                appendLatency(frame, text);
                text.add(": ").add(AbortCode.describe((int) (frame.head() >> 32)));
              };
          default -> named;
        };
    return new Meaning(
        identifier,
        label,
        Service.SDO,
        whole,
        List.of(new Meaning.Subject(address, values.nameOf(address))),
        () -> this == DONE ? values.readings(address, Extract.PAYLOAD) : List.of(),
        new Meaning.Origin(
            Optional.of(values),
            Optional.of(new SdoPart(stage(), writes, address)),
            Optional.empty()));
  }

  private SdoPart.Stage stage() {
    return switch (this) {
      case ASK, ANNOUNCE, ANNOUNCE_BLOCKS -> SdoPart.Stage.OPENED;
      case GIVE -> SdoPart.Stage.GIVEN;
      case DONE -> SdoPart.Stage.DONE;
      case DONE_UNSEEN -> SdoPart.Stage.DONE_UNSEEN;
      case REFUSED -> SdoPart.Stage.REFUSED;
      case GIVEN_UP -> SdoPart.Stage.GIVEN_UP;
      default -> SdoPart.Stage.OTHER;
    };
  }

  private static void appendLatency(DecodedFrame frame, TextBuffer text) {
    if (frame.latency > 0) {
      text.add(" in ").span(frame.latency);
    }
  }
}
