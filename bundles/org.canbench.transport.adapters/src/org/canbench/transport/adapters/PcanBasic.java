package org.canbench.transport.adapters;

import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.ptr.PointerByReference;
import java.util.List;
import org.canbench.transport.BusException;

/** The calls of PCAN-Basic. {@code read} here is {@code CAN_Read} there. Each returns a status. */
interface PcanBasic extends Library {
  int OK = 0;
  int CONTROLLER_FULL = 0x01;
  int CONTROLLER_OVERRUN = 0x02;
  int BUS_LIGHT = 0x04;
  int BUS_HEAVY = 0x08;
  int BUS_OFF = 0x10;
  int QUEUE_EMPTY = 0x20;
  int QUEUE_OVERRUN = 0x40;
  int QUEUE_FULL = 0x80;
  int ILLEGAL_DATA = 0x20000;
  int PASSIVE = 0x40000;

  /** Success, with a remark. */
  int CAUTION = 0x2000000;

  byte RECEIVE_EVENT = 0x03;

  byte LISTEN_ONLY = 0x08;
  byte CHANNEL_CONDITION = 0x0D;
  byte ALLOW_ERROR_FRAMES = 0x20;
  byte ALLOW_ECHO_FRAMES = 0x2C;

  int initialize(short handle, short rate, byte hardware, int port, short interrupt);

  int uninitialize(short handle);

  int read(short handle, byte[] message, byte[] stamp);

  int write(short handle, byte[] message);

  int getValue(short handle, byte parameter, int[] value, int length);

  int setValue(short handle, byte parameter, int[] value, int length);

  int setValue(short handle, byte parameter, PointerByReference value, int length);

  int getErrorText(int status, short language, byte[] text);

  static boolean succeeded(int status) {
    return (status & ~CAUTION) == OK;
  }

  /** Takes the first of these names or paths that loads. */
  static PcanBasic load(List<String> libraries, PcanSystem system) throws BusException {

    for (String library : libraries) {
      try {
        return Native.load(library, PcanBasic.class, NativeCode.capitalised("CAN_"));
      } catch (LinkageError e) {
        // The next place may have it.
      }
    }
    throw new BusException(
        "the library "
            + System.mapLibraryName(libraries.get(0))
            + " was not found. "
            + system.advice());
  }
}
