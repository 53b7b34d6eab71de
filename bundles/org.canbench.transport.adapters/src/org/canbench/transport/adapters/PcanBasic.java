package org.canbench.transport.adapters;

import com.sun.jna.Library;
import com.sun.jna.ptr.PointerByReference;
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
  byte CHANNEL_FEATURES = 0x16;
  byte BIT_RATE = 0x18;
  byte BIT_RATE_FD = 0x19;
  byte ALLOW_ERROR_FRAMES = 0x20;
  byte ALLOW_ECHO_FRAMES = 0x2C;

  int initialize(short handle, short rate, byte hardware, int port, short interrupt);

  int initializeFD(short handle, String timing);

  int uninitialize(short handle);

  int read(short handle, byte[] message, byte[] stamp);

  int write(short handle, byte[] message);

  int readFD(short handle, byte[] message, byte[] micros);

  int writeFD(short handle, byte[] message);

  int getValue(short handle, byte parameter, byte[] value, int length);

  int getValue(short handle, byte parameter, int[] value, int length);

  int setValue(short handle, byte parameter, int[] value, int length);

  int setValue(short handle, byte parameter, PointerByReference value, int length);

  int getErrorText(int status, short language, byte[] text);

  static boolean succeeded(int status) {
    return (status & ~CAUTION) == OK;
  }

  static PcanBasic load(DriverSearch drivers) throws BusException {
    return drivers.load(DriverLibrary.PCAN, PcanBasic.class, NativeCode.capitalised("CAN_"));
  }
}
