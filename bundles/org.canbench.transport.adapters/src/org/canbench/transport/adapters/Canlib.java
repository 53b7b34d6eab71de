package org.canbench.transport.adapters;

import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import com.sun.jna.ptr.NativeLongByReference;
import org.canbench.transport.BusException;

/** The calls of Kvaser's CANlib. A negative result is a failure. */
interface Canlib extends Library {
  int NO_MESSAGE = -2;
  int INTERRUPTED = -6;
  int TIMEOUT = -7;
  int QUEUE_FULL = -13;

  // What canGetChannelData tells.
  int CAPABILITIES = 1;
  int CHANNEL_FLAGS = 3;
  int CHANNEL_ON_DEVICE = 6;
  int SERIAL_NUMBER = 7;
  int PRODUCT_NAME = 26;

  void canInitializeLibrary();

  int canUnloadLibrary();

  int canEnumHardwareEx(int[] count);

  int canGetNumberOfChannels(int[] count);

  /** The size is a size_t, which has 64 bits on every system that we run on. */
  int canGetChannelData(int channel, int item, byte[] value, long size);

  int canOpenChannel(int channel, int flags);

  int canSetBusParams(
      int handle, NativeLong rate, int tseg1, int tseg2, int sjw, int samples, int syncMode);

  int canSetBusParamsFd(int handle, NativeLong rate, int tseg1, int tseg2, int sjw);

  int canGetBusParams(
      int handle,
      NativeLongByReference rate,
      int[] tseg1,
      int[] tseg2,
      int[] sjw,
      int[] samples,
      int[] syncMode);

  int canGetBusParamsFd(
      int handle, NativeLongByReference rate, int[] tseg1, int[] tseg2, int[] sjw);

  int canSetBusOutputControl(int handle, int mode);

  int canIoCtl(int handle, int code, int[] value, int size);

  int canBusOn(int handle);

  int canBusOff(int handle);

  int canClose(int handle);

  int canWrite(int handle, NativeLong id, byte[] data, int length, int flags);

  int canReadWait(
      int handle,
      NativeLongByReference id,
      byte[] data,
      int[] length,
      int[] flags,
      NativeLongByReference ticks,
      NativeLong millis);

  int canRequestChipStatus(int handle);

  int canReadStatus(int handle, NativeLongByReference state);

  int canGetErrorText(int status, byte[] text, int size);

  /** Returns a result that is no failure. */
  static int require(Canlib canlib, int result, String complaint) throws BusException {
    if (result < 0) {
      byte[] text = new byte[256];
      canlib.canGetErrorText(result, text, text.length);
      throw new BusException(
          complaint + " (CANlib status " + result + ": " + Native.toString(text) + ")");
    }
    return result;
  }
}
