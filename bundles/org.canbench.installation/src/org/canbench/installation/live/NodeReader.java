package org.canbench.installation.live;

import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.canbench.canopen.pdo.PdoSettings;
import org.canbench.canopen.pdo.RemotePdo;
import org.canbench.canopen.sdo.RemoteNode;
import org.canbench.canopen.sdo.SdoException;
import org.canbench.connection.NodeLink;
import org.canbench.device.DeviceValues;
import org.canbench.device.Node;
import org.canbench.device.coding.FrameLayout;
import org.canbench.device.coding.ObjectCodec;
import org.canbench.device.coding.Signal;
import org.canbench.device.value.Value;
import org.canbench.device.value.ValueException;
import org.canbench.model.DictionaryEntry;
import org.canbench.model.ObjectDictionary;
import org.canbench.model.Pdo;

/** Reads from one node for a watch or a transmission. Failures are ValueExceptions in words. */
final class NodeReader implements DeviceValues.Source {
  /** The node gave no answer, so further reads would only wait as well. */
  static final class SilenceException extends ValueException {
    private static final long serialVersionUID = 1L;

    SilenceException(String message) {
      super(message);
    }
  }

  private final Node node;
  private final NodeLink link;
  private final BooleanSupplier givenUp;

  NodeReader(Node node, NodeLink link, BooleanSupplier givenUp) {
    this.node = node;
    this.link = link;
    this.givenUp = givenUp;
  }

  private RemoteNode remote() {
    if (givenUp.getAsBoolean()) {
      throw new SilenceException("interrupted");
    }
    return link.sdo(node.endpoint(), node.endpoint().settings(), givenUp);
  }

  @Override
  public byte[] object(DictionaryEntry entry) {
    ObjectCodec.requireReadable(entry);
    try {
      return remote().read(entry.address());
    } catch (SdoException e) {
      throw failure("the read of " + entry.address(), e);
    }
  }

  @Override
  public byte[] frame(FrameLayout layout) {
    return link.freshFrame(layout);
  }

  @Override
  public Value signal(Signal signal, Supplier<Value> reading) {
    return signal.isFixed() ? link.fixedValue(signal, reading) : reading.get();
  }

  PdoSettings settingsOf(Pdo pdo) {
    ObjectDictionary dictionary = node.dictionary().orElseThrow();
    try {
      return new RemotePdo(remote(), pdo, address -> dictionary.entry(address).isPresent())
          .read()
          .settings();
    } catch (SdoException e) {
      throw failure("the read of the settings of " + pdo, e);
    }
  }

  private ValueException failure(String request, SdoException cause) {
    String message = node.name() + " " + cause.explain(request);
    return cause.kind() == SdoException.Cause.REFUSED
        ? new ValueException(message)
        : new SilenceException(message);
  }
}
