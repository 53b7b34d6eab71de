package org.canbench.testing;

import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.canbench.transport.Channel;
import org.canbench.transport.Frame;

/** A channel that sends nothing while the test names a fault. */
public final class BreakableChannel implements Channel {
  private final Channel inner;
  private final Supplier<Optional<String>> fault;
  private final Runnable onReconnect;

  public BreakableChannel(Channel inner, Supplier<Optional<String>> fault, Runnable onReconnect) {
    this.inner = inner;
    this.fault = fault;
    this.onReconnect = onReconnect;
  }

  @Override
  public void send(Frame frame, Runnable whenSent) {
    if (fault().isEmpty()) {
      inner.send(frame, whenSent);
    }
  }

  @Override
  public boolean carriesFdFrames() {
    return inner.carriesFdFrames();
  }

  @Override
  public boolean isIdle() {
    return inner.isIdle();
  }

  @Override
  public void listen(Consumer<Frame> receiver) {
    inner.listen(receiver);
  }

  @Override
  public Optional<String> fault() {
    return fault.get();
  }

  @Override
  public void reconnect() {
    onReconnect.run();
  }
}
