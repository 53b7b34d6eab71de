package org.canbench.runner;

import java.time.Duration;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.canbench.canopen.nmt.NmtCommand;
import org.canbench.device.DeviceValues;
import org.canbench.device.Node;
import org.canbench.device.coding.BlockLayout;
import org.canbench.device.coding.DescribedValue;
import org.canbench.device.coding.FrameLayout;
import org.canbench.device.coding.Layout;
import org.canbench.device.coding.ObjectCodec;
import org.canbench.device.coding.Signal;
import org.canbench.device.value.Value;
import org.canbench.lang.ast.FrameDecl;
import org.canbench.lang.ast.LayoutDecl;
import org.canbench.lang.ast.Named;
import org.canbench.lang.ast.ObjectAccess;
import org.canbench.lang.ast.SignalDecl;
import org.canbench.lang.eval.Evaluator;
import org.canbench.lang.eval.Formulas;
import org.canbench.lang.model.Dictionaries;
import org.canbench.model.DictionaryEntry;
import org.canbench.transport.Frame;

/** Reads and writes one node's signals, objects, blocks and frames as values. */
final class DeviceAccess implements DeviceValues.Source {
  private static final Duration FRAME_LIFE = Duration.ofSeconds(15);

  private final NodeLink link;
  private final Execution execution;
  private final Pacer pacer;
  private final DeviceValues values;

  DeviceAccess(NodeLink link, Execution execution) {
    this.link = link;
    this.execution = execution;
    pacer = execution.pacer();
    values = new DeviceValues(link.node(), this);
  }

  DeviceValues values() {
    return values;
  }

  @Override
  public byte[] object(DictionaryEntry entry) {
    return link.read(entry, pacer);
  }

  @Override
  public byte[] frame(FrameLayout layout) {
    return link.newest(layout, FRAME_LIFE).orElseGet(() -> next(layout, Map.of(), FRAME_LIFE));
  }

  @Override
  public Value signal(Signal signal, Supplier<Value> reading) {
    Value known = link.fixedValues().get(signal);
    if (known != null) {
      return known;
    }
    Value value = reading.get();
    if (signal.isFixed()) {
      link.fixedValues().put(signal, value);
    }
    return value;
  }

  private DescribedValue compiled(Named member) {
    return link.node().description().values().get(Formulas.positionOf(member));
  }

  Value read(Named member) {
    return values.read(compiled(member));
  }

  Value read(ObjectAccess access, Evaluator caller) {
    DictionaryEntry entry = entry(access, caller);
    ObjectCodec.requireReadable(entry);
    return values.read(entry);
  }

  void write(SignalDecl declared, Value value) {
    Signal signal = (Signal) compiled(declared);
    byte[] bytes = values.encode(signal, value);
    link.fixedValues().remove(signal);
    link.write(signal.entry().orElseThrow(), bytes, pacer);
  }

  void write(ObjectAccess access, Value value, Evaluator caller) {
    DictionaryEntry entry = entry(access, caller);
    ObjectCodec.requireWritable(entry);
    link.write(entry, ObjectCodec.write(entry, value), pacer);
  }

  void send(LayoutDecl declared, Map<String, Value> fields) {
    Layout layout = (Layout) compiled(declared);
    byte[] bytes = layout.write(fields, values);
    if (layout instanceof BlockLayout block) {
      link.write(block.entry(), bytes, pacer);
    } else {
      link.send(((FrameLayout) layout).frame(bytes, values), pacer);
    }
  }

  Value receive(FrameDecl declared, Map<String, Value> wanted, Duration timeout) {
    FrameLayout layout = (FrameLayout) compiled(declared);
    return layout.read(next(layout, wanted, timeout), values);
  }

  /** The next such frame whose fields have the given values. */
  private byte[] next(FrameLayout layout, Map<String, Value> wanted, Duration timeout) {
    Node node = link.node();
    Predicate<Frame> fits =
        frame ->
            node.layoutsOf(frame).contains(layout)
                && (wanted.isEmpty() || layout.read(frame.data(), values).has(wanted));
    return execution
        .services()
        .buses()
        .next(
            node.bus(),
            fits,
            timeout,
            execution,
            node + " did not send the frame '" + layout.name() + "'")
        .data();
  }

  void command(NmtCommand command) {
    link.command(command, pacer);
  }

  private DictionaryEntry entry(ObjectAccess access, Evaluator evaluator) {
    return Dictionaries.find(link.node().dictionary().orElseThrow(), access.getEntry(), evaluator);
  }
}
