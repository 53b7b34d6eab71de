package org.canbench.transport.adapters;

import com.sun.jna.Library;
import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import com.sun.jna.Pointer;

/** Blocks until a driver signals: by an event on Windows, and by a descriptor elsewhere. */
@FunctionalInterface
interface DriverWait {
  /** The calls of Windows for an event. */
  interface Kernel32 extends Library {
    Pointer createEventW(Pointer security, int manualReset, int signalled, Pointer name);

    int waitForSingleObject(Pointer event, int millis);

    int closeHandle(Pointer event);

    static Kernel32 load() {
      return Native.load("kernel32", Kernel32.class, NativeCode.capitalised(""));
    }
  }

  /** May also return when nothing has come. */
  void await(int millis);

  static DriverWait onEvent(Pointer event) {
    Kernel32 kernel = Kernel32.load();
    return millis -> kernel.waitForSingleObject(event, millis);
  }

  static DriverWait onDescriptor(int descriptor) {
    Memory waiting = Libc.pollForInput(descriptor);
    return millis -> Libc.poll(waiting, new NativeLong(1), millis);
  }
}
