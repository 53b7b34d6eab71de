package org.canbench.transport.adapters;

import com.sun.jna.Library;
import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import com.sun.jna.Pointer;
import com.sun.jna.ptr.PointerByReference;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;

/** Waits in the driver until a PCAN channel has something to read. */
@FunctionalInterface
interface PcanWait {
  int LONGEST_MILLIS = 10;

  /** The calls of Windows for an event. */
  interface Kernel32 extends Library {
    Pointer createEventW(Pointer security, int manualReset, int signalled, Pointer name);

    int waitForSingleObject(Pointer event, int millis);

    int closeHandle(Pointer event);
  }

  /** May also return when nothing has come. */
  void await();

  default void close() {}

  /** Polls if the library has no receive event. */
  static PcanWait of(PcanBasic pcan, short handle) {
    return (PcanSystem.current() == PcanSystem.WINDOWS
            ? onEvent(pcan, handle)
            : onDescriptor(pcan, handle))
        .orElse(() -> LockSupport.parkNanos(500_000));
  }

  private static Optional<PcanWait> onDescriptor(PcanBasic pcan, short handle) {
    int[] descriptor = new int[1];
    if (!PcanBasic.succeeded(pcan.getValue(handle, PcanBasic.RECEIVE_EVENT, descriptor, 4))
        || descriptor[0] <= 2) {
      return Optional.empty();
    }
    Memory waiting = Libc.pollForInput(descriptor[0]);
    return Optional.of(() -> Libc.poll(waiting, new NativeLong(1), LONGEST_MILLIS));
  }

  private static Optional<PcanWait> onEvent(PcanBasic pcan, short handle) {
    Kernel32 kernel = Native.load("kernel32", Kernel32.class, NativeCode.capitalised(""));
    Pointer event = kernel.createEventW(null, 0, 0, null);
    if (event == null) {
      return Optional.empty();
    }
    if (!PcanBasic.succeeded(
        pcan.setValue(
            handle, PcanBasic.RECEIVE_EVENT, new PointerByReference(event), Native.POINTER_SIZE))) {
      kernel.closeHandle(event);
      return Optional.empty();
    }
    return Optional.of(
        new PcanWait() {
          @Override
          public void await() {
            kernel.waitForSingleObject(event, LONGEST_MILLIS);
          }

          @Override
          public void close() {
            kernel.closeHandle(event);
          }
        });
  }
}
