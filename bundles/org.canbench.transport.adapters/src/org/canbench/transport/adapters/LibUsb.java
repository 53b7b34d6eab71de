package org.canbench.transport.adapters;

import com.sun.jna.Callback;
import com.sun.jna.FunctionMapper;
import com.sun.jna.Library;
import com.sun.jna.Pointer;
import com.sun.jna.ptr.PointerByReference;
import java.util.Locale;
import java.util.Map;
import org.canbench.transport.BusException;

/**
 * The calls of libusb. {@code getDeviceList} here is {@code libusb_get_device_list} there. A
 * negative result is a failure.
 */
interface LibUsb extends Library {
  int NO_PERMISSION = -3;
  int BUSY = -6;
  int INTERRUPTED = -10;
  int UNSUPPORTED = -12;

  /** Called when a transfer has ended, on the thread that handles events. */
  interface Completion extends Callback {
    void ended(Pointer transfer);
  }

  int init(PointerByReference context);

  void exit(Pointer context);

  long getDeviceList(Pointer context, PointerByReference list);

  void freeDeviceList(Pointer list, int releaseDevices);

  int getDeviceDescriptor(Pointer device, byte[] descriptor);

  byte getBusNumber(Pointer device);

  byte getDeviceAddress(Pointer device);

  int open(Pointer device, PointerByReference handle);

  void close(Pointer handle);

  int getStringDescriptorAscii(Pointer handle, byte index, byte[] text, int size);

  int kernelDriverActive(Pointer handle, int number);

  int claimInterface(Pointer handle, int number);

  int releaseInterface(Pointer handle, int number);

  int controlTransfer(
      Pointer handle,
      byte type,
      byte request,
      short value,
      short index,
      byte[] data,
      short size,
      int millis);

  Pointer allocTransfer(int isochronousPackets);

  int submitTransfer(Pointer transfer);

  int cancelTransfer(Pointer transfer);

  void freeTransfer(Pointer transfer);

  int handleEventsTimeout(Pointer context, Pointer timeval);

  String errorName(int status);

  static LibUsb load(DriverSearch drivers) throws BusException {
    FunctionMapper names =
        (library, method) ->
            "libusb_" + method.getName().replaceAll("[A-Z]", "_$0").toLowerCase(Locale.ROOT);
    return drivers.load(
        DriverLibrary.LIBUSB, LibUsb.class, Map.of(Library.OPTION_FUNCTION_MAPPER, names));
  }

  /** Returns a result that is no failure. */
  static int require(LibUsb usb, int result, String complaint) throws BusException {
    if (result < 0) {
      throw new BusException(complaint + " (" + usb.errorName(result) + ")");
    }
    return result;
  }
}
