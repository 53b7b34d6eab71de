package org.canbench.transport.adapters;

import com.sun.jna.FunctionMapper;
import com.sun.jna.Library;
import com.sun.jna.Native;
import java.util.Map;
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
  int PASSIVE = 0x40000;

  byte LISTEN_ONLY = 0x08;
  byte CHANNEL_CONDITION = 0x0D;
  byte ALLOW_ERROR_FRAMES = 0x20;

  int initialize(short handle, short rate, byte hardware, int port, short interrupt);

  int uninitialize(short handle);

  int getStatus(short handle);

  int read(short handle, byte[] message, byte[] stamp);

  int write(short handle, byte[] message);

  int getValue(short handle, byte parameter, int[] value, int length);

  int setValue(short handle, byte parameter, int[] value, int length);

  int getErrorText(int status, short language, byte[] text);

  static String usualName() {
    String system = System.getProperty("os.name");
    return system.startsWith("Windows")
        ? "PCANBasic"
        : system.startsWith("Mac") ? "PCBUSB" : "pcanbasic";
  }

  static PcanBasic load(String library) throws BusException {
    FunctionMapper names =
        (loaded, method) ->
            "CAN_"
                + Character.toUpperCase(method.getName().charAt(0))
                + method.getName().substring(1);
    try {
      return Native.load(library, PcanBasic.class, Map.of(OPTION_FUNCTION_MAPPER, names));
    } catch (LinkageError e) {
      throw new BusException(
          "the library "
              + System.mapLibraryName(library)
              + " was not found. "
              + switch (usualName()) {
                case "PCANBasic" -> "Install PEAK's device driver, with PCAN-Basic ticked";
                case "PCBUSB" -> "Install the PCBUSB library of MacCAN";
                default ->
                    "Install PEAK's PCAN-Basic for Linux, or use the kernel's driver with"
                        + " socketcan:can0";
              });
    }
  }
}
