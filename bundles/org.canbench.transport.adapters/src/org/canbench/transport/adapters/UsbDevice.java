package org.canbench.transport.adapters;

import com.sun.jna.Native;
import com.sun.jna.Pointer;
import com.sun.jna.ptr.PointerByReference;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.canbench.transport.BusException;

/** A USB device whose first interface we have claimed, in a libusb context of its own. */
final class UsbDevice {
  // The device descriptor.
  private static final int DESCRIPTOR_SIZE = 18;
  private static final int VENDOR_ID = 8;
  private static final int PRODUCT_ID = 10;
  private static final int PRODUCT_NAME = 15;
  private static final int SERIAL_NUMBER = 16;

  private static final int GET_DESCRIPTOR = 6;
  private static final int CONFIGURATION = 2;
  private static final int INTERFACE = 4;
  private static final int ENDPOINT = 5;
  private static final int BULK = 2;
  private static final int TO_HOST = 0x80;
  private static final int TO_VENDOR_INTERFACE = 0x41;
  private static final int PATIENCE_MILLIS = 1000;

  private final LibUsb usb;
  private final Pointer context;
  private final ByteBuffer descriptor = FrameFlags.structure(DESCRIPTOR_SIZE);
  private Pointer handle;
  private boolean claimed;

  private UsbDevice(LibUsb usb) throws BusException {
    this.usb = usb;
    PointerByReference created = new PointerByReference();
    LibUsb.require(usb, usb.init(created), "libusb cannot reach this system's USB ports");
    context = created.getValue();
  }

  /** The bus and address of each device that has one of these pairs of vendor and product ID. */
  static List<Integer> addresses(LibUsb usb, Set<Integer> ids) throws BusException {
    List<Integer> addresses = new ArrayList<>();
    UsbDevice probe = new UsbDevice(usb);
    try {
      probe.forEachDevice(
          (address, device) -> {
            ByteBuffer bytes = probe.descriptor;
            if (usb.getDeviceDescriptor(device, bytes.array()) == 0
                && ids.contains(bytes.getChar(VENDOR_ID) << 16 | bytes.getChar(PRODUCT_ID))) {
              addresses.add(address);
            }
          });
    } finally {
      probe.close();
    }
    addresses.sort(Comparator.naturalOrder());
    return addresses;
  }

  /** The message of a failure completes the words "the adapter is". */
  static UsbDevice claim(LibUsb usb, int address) throws BusException {
    UsbDevice device = new UsbDevice(usb);
    try {
      device.open(address);
      return device;
    } catch (BusException e) {
      device.close();
      throw e;
    }
  }

  private void forEachDevice(BiConsumer<Integer, Pointer> visitor) throws BusException {
    PointerByReference list = new PointerByReference();
    int count =
        LibUsb.require(usb, (int) usb.getDeviceList(context, list), "libusb lists no devices");
    try {
      for (Pointer device : list.getValue().getPointerArray(0, count)) {
        visitor.accept(
            (usb.getBusNumber(device) & 0xFF) << 8 | usb.getDeviceAddress(device) & 0xFF, device);
      }
    } finally {
      usb.freeDeviceList(list.getValue(), 1);
    }
  }

  private void open(int wanted) throws BusException {
    PointerByReference opened = new PointerByReference();
    int[] status = new int[1];
    forEachDevice(
        (address, device) -> {
          if (address == wanted) {
            usb.getDeviceDescriptor(device, descriptor.array());
            status[0] = usb.open(device, opened);
          }
        });
    requireAccess(status[0]);
    handle = opened.getValue();
    if (handle == null) {
      throw new BusException("unplugged");
    }
    if (usb.kernelDriverActive(handle, 0) == 1) {
      throw new BusException("held by the kernel's driver; use it as socketcan:can0");
    }
    requireAccess(usb.claimInterface(handle, 0));
    claimed = true;
  }

  private void requireAccess(int status) throws BusException {
    boolean linux = OperatingSystem.current() == OperatingSystem.LINUX;
    LibUsb.require(
        usb,
        status,
        switch (status) {
          case LibUsb.NO_PERMISSION ->
              linux
                  ? "not open to this user; use the kernel's driver with socketcan:can0"
                  : "in use by another program";
          case LibUsb.BUSY -> "in use by another program";
          case LibUsb.UNSUPPORTED -> "without the WinUSB driver; Zadig can install that";
          default -> "not answering";
        });
  }

  String productName() {
    return text(PRODUCT_NAME);
  }

  String serialNumber() {
    return text(SERIAL_NUMBER);
  }

  private String text(int field) {
    byte[] text = new byte[256];
    byte index = descriptor.get(field);
    return index != 0 && usb.getStringDescriptorAscii(handle, index, text, text.length - 1) > 0
        ? Native.toString(text).strip()
        : "";
  }

  /** A vendor's request to the first interface, of which the whole answer must come. */
  ByteBuffer ask(int request, int value, int size, String complaint) throws BusException {
    ByteBuffer answer = FrameFlags.structure(size);
    int length = control(TO_HOST | TO_VENDOR_INTERFACE, request, value, answer);
    if (LibUsb.require(usb, length, complaint) < size) {
      throw new BusException(complaint + " (its answer is too short)");
    }
    return answer;
  }

  /** Returns libusb's result. */
  int tell(int request, int value, int... words) {
    ByteBuffer data = FrameFlags.structure(4 * words.length);
    data.asIntBuffer().put(words);
    return control(TO_VENDOR_INTERFACE, request, value, data);
  }

  private int control(int type, int request, int value, ByteBuffer data) {
    return usb.controlTransfer(
        handle,
        (byte) type,
        (byte) request,
        (short) value,
        (short) 0,
        data.array(),
        (short) data.capacity(),
        PATIENCE_MILLIS);
  }

  /** Starts reading from the first interface's bulk endpoints, whose numbers differ by firmware. */
  UsbPipes openPipes(Consumer<ByteBuffer> receiver) throws BusException {
    ByteBuffer all = FrameFlags.structure(512);
    int end =
        LibUsb.require(
            usb, control(TO_HOST, GET_DESCRIPTOR, CONFIGURATION << 8, all), VendorLink.GONE);
    int in = 0;
    int out = 0;
    boolean ours = false;
    // Each descriptor starts with its length and its type.
    for (int at = 0; at + 4 <= end && all.get(at) != 0; at += all.get(at) & 0xFF) {
      int number = all.get(at + 2) & 0xFF;
      if (all.get(at + 1) == INTERFACE) {
        ours = number == 0;
      } else if (ours && all.get(at + 1) == ENDPOINT && (all.get(at + 3) & 3) == BULK) {
        in = in == 0 && number >= TO_HOST ? number : in;
        out = out == 0 && number < TO_HOST ? number : out;
      }
    }
    if (in == 0 || out == 0) {
      throw new BusException("the adapter has no bulk endpoints; is its firmware for gs_usb?");
    }
    return new UsbPipes(usb, context, handle, in, out, receiver);
  }

  void close() {
    if (claimed) {
      usb.releaseInterface(handle, 0);
    }
    if (handle != null) {
      usb.close(handle);
    }
    usb.exit(context);
  }
}
