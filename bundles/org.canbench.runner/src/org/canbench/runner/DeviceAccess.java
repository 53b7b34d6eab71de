package org.canbench.runner;

import java.time.Duration;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.canbench.bench.Node;
import org.canbench.canopen.nmt.NmtCommand;
import org.canbench.lang.ast.BlockDecl;
import org.canbench.lang.ast.FixedOption;
import org.canbench.lang.ast.FrameDecl;
import org.canbench.lang.ast.LayoutDecl;
import org.canbench.lang.ast.Named;
import org.canbench.lang.ast.ObjectAccess;
import org.canbench.lang.ast.SignalDecl;
import org.canbench.lang.coding.Coding;
import org.canbench.lang.coding.LayoutCodec;
import org.canbench.lang.coding.ObjectCodec;
import org.canbench.lang.eval.Evaluator;
import org.canbench.lang.model.Dictionaries;
import org.canbench.lang.model.Syntax;
import org.canbench.lang.value.Value;
import org.canbench.lang.value.ValueException;
import org.canbench.model.DictionaryEntry;
import org.canbench.transport.Frame;

/** Reads and writes one node's signals, objects, blocks and frames as values. */
final class DeviceAccess {
  private static final Duration FRAME_LIFE = Duration.ofSeconds(15);

  private final NodeLink link;
  private final Execution execution;
  private final Pacer pacer;
  private final Evaluator formulas;

  DeviceAccess(NodeLink link, Execution execution) {
    this.link = link;
    this.execution = execution;
    pacer = execution.pacer();
    formulas =
        link.node()
            .placed(new Evaluator(expression -> read(Syntax.named(expression).orElseThrow())));
  }

  /** The value of a signal, block or frame. */
  Value read(Named member) {
    if (member instanceof BlockDecl block) {
      return decoded(
          () ->
              new LayoutCodec(block, formulas)
                  .read(link.read(entry(block.getObject(), formulas), pacer)),
          block.getName());
    }
    if (member instanceof FrameDecl message) {
      return link.newest(message, FRAME_LIFE)
          .<Value>map(new LayoutCodec(message, formulas)::read)
          .orElseGet(() -> receive(message, Map.of(), FRAME_LIFE));
    }
    SignalDecl signal = (SignalDecl) member;
    Value known = link.fixedValues().get(signal);
    if (known != null) {
      return known;
    }
    Value value;
    if (signal.getSource() instanceof ObjectAccess access) {
      DictionaryEntry entry = entry(access, formulas);
      byte[] bytes = link.read(entry, pacer);
      value = decoded(() -> ObjectCodec.read(signal, entry, bytes, formulas), signal.getName());
    } else {
      value = Coding.of(signal).decode(formulas.evaluate(signal.getSource()), formulas);
    }
    if (Coding.of(signal).has(FixedOption.class)) {
      link.fixedValues().put(signal, value);
    }
    return value;
  }

  Value read(ObjectAccess access, Evaluator caller) {
    DictionaryEntry entry = entry(access, caller);
    ObjectCodec.requireReadable(entry);
    byte[] bytes = link.read(entry, pacer);
    return decoded(() -> ObjectCodec.read(entry, bytes), ObjectCodec.describe(entry));
  }

  private Value decoded(Supplier<Value> decoding, String what) {
    try {
      return decoding.get();
    } catch (ValueException e) {
      throw new TestEnded(
          Verdict.DEVICE_ERROR,
          link.node() + " gave an unusable answer for " + what + ": " + e.getMessage());
    }
  }

  void write(SignalDecl signal, Value value) {
    DictionaryEntry entry = entry((ObjectAccess) signal.getSource(), formulas);
    byte[] bytes = ObjectCodec.write(signal, entry, value, () -> link.read(entry, pacer), formulas);
    link.fixedValues().remove(signal);
    link.write(entry, bytes, pacer);
  }

  void write(ObjectAccess access, Value value, Evaluator caller) {
    DictionaryEntry entry = entry(access, caller);
    ObjectCodec.requireWritable(entry);
    link.write(entry, ObjectCodec.write(entry, value), pacer);
  }

  void send(LayoutDecl layout, Map<Named, Value> fields) {
    LayoutCodec codec = new LayoutCodec(layout, formulas);
    byte[] bytes = codec.write(fields);
    if (layout instanceof BlockDecl block) {
      link.write(entry(block.getObject(), formulas), bytes, pacer);
    } else {
      link.send(codec.frame(bytes), pacer);
    }
  }

  /** The next such frame whose fields have the given values. */
  Value receive(FrameDecl message, Map<Named, Value> wanted, Duration timeout) {
    LayoutCodec codec = new LayoutCodec(message, formulas);
    Node node = link.node();
    Predicate<Frame> fits =
        frame ->
            node.messagesLike(frame).contains(message)
                && wanted.entrySet().stream()
                    .allMatch(
                        field ->
                            field
                                .getValue()
                                .sameAs(codec.read(frame.data()).values().get(field.getKey())));
    return codec.read(
        execution
            .services()
            .buses()
            .next(
                node.bus(),
                fits,
                timeout,
                execution,
                node + " did not send the frame '" + message.getName() + "'")
            .data());
  }

  void command(NmtCommand command) {
    link.command(command, pacer);
  }

  private DictionaryEntry entry(ObjectAccess access, Evaluator evaluator) {
    return Dictionaries.find(link.node().dictionary().orElseThrow(), access.getEntry(), evaluator);
  }
}
