package org.canbench.trace.decode;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.canbench.device.coding.FrameLayout;
import org.canbench.model.Address;
import org.canbench.trace.Identifier;
import org.canbench.trace.TextBuffer;

/**
 * How to read a kind of frame, as things stood when it came. Many frames share one, and it never
 * changes, so a frame can be put into words long after it was decoded, on any thread.
 */
public final class Meaning {
  /** Says what one frame of the kind means. */
  @FunctionalInterface
  interface Words {
    void append(DecodedFrame frame, TextBuffer text);

    static Words fixed(String words) {
      byte[] encoded = words.getBytes(StandardCharsets.UTF_8);
      return (frame, text) -> text.add(encoded);
    }

    static Words of(Function<DecodedFrame, String> words) {
      return (frame, text) -> text.add(words.apply(frame));
    }
  }

  /** An object that the frames carry or ask for, with the name that the decoder has for it. */
  public record Subject(Address address, String name) {}

  /** What the words were made from, for those who turn a frame back into a command. */
  record Origin(
      Optional<NodeValueDecoder> values, Optional<SdoPart> sdo, Optional<FrameLayout> layout) {
    static final Origin NONE = new Origin(Optional.empty(), Optional.empty(), Optional.empty());
  }

  final Origin origin;

  private final Identifier identifier;
  private final NodeLabel label;
  private final Service service;
  private final Words words;
  private final byte[] introduction;
  private final List<Subject> subjects;
  private final Supplier<List<Reading>> readings;

  Meaning(Identifier identifier, NodeLabel label, Service service, Words words) {
    this(identifier, label, service, words, List.of(), List::of);
  }

  Meaning(
      Identifier identifier,
      NodeLabel label,
      Service service,
      Words words,
      List<Subject> subjects,
      Supplier<List<Reading>> readings) {
    this(identifier, label, service, words, subjects, readings, Origin.NONE);
  }

  Meaning(
      Identifier identifier,
      NodeLabel label,
      Service service,
      Words words,
      List<Subject> subjects,
      Supplier<List<Reading>> readings,
      Origin origin) {
    this.origin = origin;
    this.identifier = identifier;
    this.label = label;
    this.service = service;
    this.words = words;
    this.subjects = subjects;
    this.readings = readings;
    introduction =
        ("  " + service + " " + (label.name().isEmpty() ? "" : label.name() + ": "))
            .getBytes(StandardCharsets.UTF_8);
  }

  public Identifier identifier() {
    return identifier;
  }

  public NodeLabel label() {
    return label;
  }

  public Service service() {
    return service;
  }

  public List<Subject> subjects() {
    return subjects;
  }

  public Optional<SdoPart> sdo() {
    return origin.sdo;
  }

  /** Made anew at each call. */
  public List<Reading> readings() {
    return readings.get();
  }

  void introduce(TextBuffer text) {
    text.add(introduction);
  }

  void explain(DecodedFrame frame, TextBuffer text) {
    words.append(frame, text);
  }
}
