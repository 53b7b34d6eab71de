package org.canbench.transport.plugin;

import java.io.IOException;
import org.canbench.api.CanFrame;
import org.canbench.transport.Frame;

/** What crosses the border to a plug-in: frames and failures. */
public final class PluginCalls {
  /** Code of a plug-in. */
  @FunctionalInterface
  public interface Call<T> {
    T call() throws IOException;
  }

  private PluginCalls() {}

  /** Whatever the plug-in throws becomes an IOException that names it. */
  public static <T> T call(String plugin, Call<T> call) throws IOException {
    try {
      return call.call();
    } catch (IOException e) {
      throw e.getMessage() == null ? failure(plugin, e) : e;
    } catch (RuntimeException | LinkageError | AssertionError e) {
      throw failure(plugin, e);
    }
  }

  private static IOException failure(String plugin, Throwable cause) {
    return new IOException("the plug-in '" + plugin + "' failed: " + cause, cause);
  }

  public static Frame inner(CanFrame frame) {
    return switch (frame.kind()) {
      case DATA, REMOTE ->
          Frame.of(
              frame.id(), frame.extended(), frame.kind() == CanFrame.Kind.REMOTE, frame.data());
      case FD, FD_SWITCHED ->
          Frame.fd(
              frame.id(),
              frame.extended(),
              frame.kind() == CanFrame.Kind.FD_SWITCHED,
              false,
              frame.data());
    };
  }

  public static CanFrame outer(Frame frame) {
    if (frame.isRemote()) {
      return new CanFrame(
          frame.id(), frame.isExtended(), CanFrame.Kind.REMOTE, new byte[frame.length()]);
    }
    CanFrame.Kind fd = frame.switchesBitRate() ? CanFrame.Kind.FD_SWITCHED : CanFrame.Kind.FD;
    return new CanFrame(
        frame.id(), frame.isExtended(), frame.isFd() ? fd : CanFrame.Kind.DATA, frame.data());
  }
}
