package org.canbench.device;

import java.util.function.Supplier;
import org.canbench.device.coding.BlockLayout;
import org.canbench.device.coding.DescribedValue;
import org.canbench.device.coding.FrameLayout;
import org.canbench.device.coding.ObjectCodec;
import org.canbench.device.coding.ScpiCodec;
import org.canbench.device.coding.Signal;
import org.canbench.device.formula.Input;
import org.canbench.device.formula.ValueSource;
import org.canbench.device.formula.Word;
import org.canbench.device.value.NotKnownException;
import org.canbench.device.value.Value;
import org.canbench.device.value.ValueException;
import org.canbench.model.DictionaryEntry;
import org.canbench.transport.scpi.Answer;

/**
 * The values of one node by its description. Runs, live views, traces and bench rules all resolve
 * signals here, and differ only in where the bytes come from.
 */
public final class DeviceValues implements ValueSource {
  /** Where the bytes come from. It throws a {@link NotKnownException} for those that it lacks. */
  public interface Source {
    byte[] object(DictionaryEntry entry);

    default byte[] frame(FrameLayout layout) {
      throw new NotKnownException();
    }

    /** {@code wantsBlock} says whether the answer is a definite-length block. */
    default Answer answer(String query, boolean wantsBlock) {
      throw new NotKnownException();
    }

    /** Is called again and again during long work, so that other tasks can go on. */
    default void breathe() {}

    /** Lets a source keep values, or note that they were used. */
    default Value signal(Signal signal, Supplier<Value> reading) {
      return reading.get();
    }
  }

  /** Bytes from the device that do not make the value that they should. */
  public static final class UnusableAnswerException extends ValueException {
    private static final long serialVersionUID = 1L;

    UnusableAnswerException(String message) {
      super(message);
    }
  }

  private final Node node;
  private final Source source;

  public DeviceValues(Node node, Source source) {
    this.node = node;
    this.source = source;
  }

  @Override
  public Value valueOf(Input input) {
    if (input instanceof Input.OwnMember member) {
      return read(node.description().values().get(member.position()));
    } else if (input instanceof Input.OwnObject object) {
      return read(node.entry(object.address()));
    } else if (input instanceof Input.OwnSetting setting) {
      return node.line().settings().get(setting.name());
    } else if (input == Word.SELF) {
      return new Value.Placed(node.name(), node.dictionary());
    }
    return node.words().valueOf(input);
  }

  public Value read(DescribedValue member) {
    if (member instanceof Signal signal) {
      return source.signal(signal, () -> readAnew(signal));
    } else if (member instanceof BlockLayout block) {
      byte[] bytes = source.object(block.entry());
      return usable(block::name, () -> block.read(bytes, this));
    }
    FrameLayout frame = (FrameLayout) member;
    return frame.read(source.frame(frame), this);
  }

  private Value readAnew(Signal signal) {
    if (signal.origin() instanceof Signal.Computed computed) {
      return computed.coding().decode(computed.formula().evaluate(this), this);
    } else if (signal.origin() instanceof Signal.Queried queried) {
      ScpiCodec codec = queried.codec();
      String query =
          codec
              .query()
              .orElseThrow(
                  () -> new ValueException(signal.name() + " has no query, so it cannot be read"));
      Answer answer = source.answer(query, codec.form() == ScpiCodec.Form.LIST);
      return usable(signal::name, () -> codec.read(answer, this, source::breathe));
    }
    return decode(signal, source.object(signal.entry().orElseThrow()));
  }

  /** The value that a stored signal has in these bytes of its object. */
  public Value decode(Signal signal, byte[] bytes) {
    return usable(signal::name, () -> ((Signal.Stored) signal.origin()).slot().read(bytes, this));
  }

  public Value read(DictionaryEntry entry) {
    byte[] bytes = source.object(entry);
    return usable(() -> ObjectCodec.describe(entry), () -> ObjectCodec.read(entry, bytes));
  }

  /** The bytes to write. For a part of an object, this reads the object. */
  public byte[] encode(Signal signal, Value value) {
    DictionaryEntry entry = node.entry(signal.entry().orElseThrow().address());
    return signal.encode(value, entry, () -> source.object(entry), this);
  }

  private Value usable(Supplier<String> what, Supplier<Value> decoding) {
    try {
      return decoding.get();
    } catch (UnusableAnswerException e) {
      throw e;
    } catch (ValueException e) {
      throw new UnusableAnswerException(
          node + " gave an unusable answer for " + what.get() + ": " + e.getMessage());
    }
  }
}
