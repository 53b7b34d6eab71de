package org.canbench.transport.adapters;

import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import com.sun.jna.ptr.PointerByReference;
import org.canbench.transport.BusException;

/**
 * The calls of IXXAT's VCI. Its library for CAN FD has the same names as the classic one, but other
 * structures, and the longer of each pair of argument lists.
 */
interface Vci extends Library {
  int TIMEOUT = 0xE001000B;
  int END_OF_LIST = 0xE001000F;
  int QUEUE_EMPTY = 0xE0010012;
  int QUEUE_FULL = 0xE0010013;

  // Features in the capabilities.
  int BOTH_ID_LENGTHS = 0x02;
  int ERROR_FRAMES = 0x08;
  int LISTEN_ONLY = 0x40;
  int FD = 0x6000;

  // CANCAPABILITIES2. The classic structure is shorter, and starts alike.
  int CAPABILITIES_SIZE = 108;
  int FEATURES = 4;

  int vciInitialize();

  int vciEnumDeviceOpen(PointerByReference list);

  int vciEnumDeviceNext(Pointer list, byte[] information);

  int vciEnumDeviceClose(Pointer list);

  int vciDeviceOpen(long[] id, PointerByReference device);

  int vciDeviceGetCaps(Pointer device, short[] countAndControllers);

  int vciDeviceClose(Pointer device);

  int canChannelOpen(Pointer device, int number, int exclusive, PointerByReference channel);

  int canChannelInitialize(
      Pointer channel, short inSize, short inThreshold, short outSize, short outThreshold);

  int canChannelInitialize(
      Pointer channel,
      short inSize,
      short inThreshold,
      short outSize,
      short outThreshold,
      int filterSize,
      byte filterMode);

  int canChannelActivate(Pointer channel, int active);

  int canChannelGetCaps(Pointer channel, byte[] capabilities);

  int canChannelGetStatus(Pointer channel, byte[] status);

  int canChannelPostMessage(Pointer channel, byte[] message);

  int canChannelPeekMessage(Pointer channel, byte[] message);

  int canChannelReadMessage(Pointer channel, int millis, byte[] message);

  int canChannelClose(Pointer channel);

  int canControlOpen(Pointer device, int number, PointerByReference control);

  int canControlInitialize(Pointer control, byte mode, byte btr0, byte btr1);

  int canControlInitialize(
      Pointer control,
      byte mode,
      byte fdMode,
      byte standardFilterMode,
      byte extendedFilterMode,
      int standardFilterSize,
      int extendedFilterSize,
      byte[] nominalTiming,
      byte[] dataTiming);

  int canControlStart(Pointer control, int running);

  int canControlReset(Pointer control);

  int canControlClose(Pointer control);

  void vciFormatError(int status, byte[] text, int size);

  void vciFormatErrorA(int status, byte[] text, int size);

  static Vci load(DriverSearch drivers, boolean fd) throws BusException {
    Vci vci = drivers.load(fd ? DriverLibrary.IXXAT_FD : DriverLibrary.IXXAT, Vci.class);
    // If this fails, the next call says so. A second one may complain that it is the second.
    vci.vciInitialize();
    return vci;
  }

  static void require(Vci vci, int status, String complaint) throws BusException {
    if (status != 0) {
      byte[] text = new byte[256];
      try {
        vci.vciFormatErrorA(status, text, text.length);
      } catch (UnsatisfiedLinkError e) {
        vci.vciFormatError(status, text, text.length);
      }
      throw new BusException(
          String.format(
              "%s (VCI status 0x%X: %s)", complaint, status, Native.toString(text).strip()));
    }
  }
}
