package org.canbench.cli.terminal;

import com.sun.jna.Function;
import com.sun.jna.Pointer;
import com.sun.jna.ptr.IntByReference;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CodingErrorAction;
import java.nio.charset.StandardCharsets;

/**
 * Shows UTF-8 output on a console of Windows, which would read the bytes in its own code page and
 * garble µ and °. Files and pipes get the bytes as they are.
 */
public final class WindowsConsole extends OutputStream {
  private static final int OUTPUT_HANDLE = -11;
  private static final int ERROR_HANDLE = -12;
  private static final int CHARACTERS_AT_ONCE = 4096;

  /** Native code is loaded only once there is more than ASCII to show. */
  private enum Target {
    UNKNOWN,
    CONSOLE,
    FILE
  }

  private final OutputStream bytes;
  private final int standardHandle;
  private final CharsetDecoder decoder =
      StandardCharsets.UTF_8.newDecoder().onMalformedInput(CodingErrorAction.REPLACE);
  private ByteBuffer unfinished = ByteBuffer.allocate(0);
  private Target target = Target.UNKNOWN;
  private Pointer handle;

  private WindowsConsole(OutputStream bytes, int standardHandle) {
    this.bytes = bytes;
    this.standardHandle = standardHandle;
  }

  /** Standard output, on any system. */
  public static OutputStream out() {
    return over(FileDescriptor.out, OUTPUT_HANDLE);
  }

  /** Standard error, on any system. */
  public static OutputStream err() {
    return over(FileDescriptor.err, ERROR_HANDLE);
  }

  private static OutputStream over(FileDescriptor descriptor, int standardHandle) {
    OutputStream bytes = new FileOutputStream(descriptor);
    return System.getProperty("os.name").startsWith("Windows")
        ? new WindowsConsole(bytes, standardHandle)
        : bytes;
  }

  @Override
  public void write(int value) throws IOException {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public synchronized void write(byte[] data, int from, int length) throws IOException {
    for (int i = from; target == Target.UNKNOWN && i < from + length; i++) {
      if (data[i] < 0) {
        target = findTarget();
      }
    }
    if (target != Target.CONSOLE) {
      bytes.write(data, from, length);
      return;
    }
    ByteBuffer input = ByteBuffer.allocate(unfinished.remaining() + length);
    unfinished = input.put(unfinished).put(data, from, length).flip();
    CharBuffer text = CharBuffer.allocate(CHARACTERS_AT_ONCE);
    for (boolean more = true; more; text.clear()) {
      more = decoder.decode(unfinished, text, false).isOverflow();
      show(text.array(), text.position());
    }
  }

  private Target findTarget() {
    try {
      handle = kernel("GetStdHandle").invokePointer(new Object[] {standardHandle});
      return kernel("GetConsoleMode").invokeInt(new Object[] {handle, new IntByReference()}) == 0
          ? Target.FILE
          : Target.CONSOLE;
    } catch (LinkageError e) {
      // A policy may forbid loading native code. Garbled signs are better than no output.
      return Target.FILE;
    }
  }

  private void show(char[] text, int length) throws IOException {
    Object[] arguments = {handle, text, length, new IntByReference(), null};
    if (length > 0 && kernel("WriteConsoleW").invokeInt(arguments) == 0) {
      throw new IOException("the console is closed");
    }
  }

  private static Function kernel(String name) {
    return Function.getFunction("kernel32", name, Function.ALT_CONVENTION);
  }
}
