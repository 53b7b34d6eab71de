package org.canbench.transport.adapters;

import com.sun.jna.Library;
import com.sun.jna.ptr.PointerByReference;
import org.canbench.transport.BusException;

/** The calls of Vector's XL Driver Library. A mask has one bit for each channel. */
interface XlDriver extends Library {
  short QUEUE_EMPTY = 10;
  short QUEUE_FULL = 11;

  short xlOpenDriver();

  short xlCloseDriver();

  short xlGetDriverConfig(byte[] configuration);

  short xlOpenPort(
      int[] port, String name, long mask, long[] initMask, int queueSize, int version, int busType);

  short xlClosePort(int port);

  short xlCanSetChannelParamsC200(int port, long mask, byte btr0, byte btr1);

  short xlCanFdSetConfiguration(int port, long mask, int[] timing);

  short xlCanSetChannelOutput(int port, long mask, int mode);

  short xlCanSetChannelMode(int port, long mask, int reportSent, int reportRequests);

  short xlSetNotification(int port, PointerByReference event, int queueLevel);

  short xlActivateChannel(int port, long mask, int busType, int flags);

  short xlDeactivateChannel(int port, long mask);

  short xlCanTransmit(int port, long mask, int[] count, byte[] events);

  short xlCanTransmitEx(int port, long mask, int count, int[] sent, byte[] events);

  short xlReceive(int port, int[] count, byte[] events);

  short xlCanReceive(int port, byte[] event);

  short xlCanRequestChipState(int port, long mask);

  String xlGetErrorString(short status);

  static void require(XlDriver xl, short status, String complaint) throws BusException {
    if (status != 0) {
      throw new BusException(
          complaint + " (XL status " + status + ": " + xl.xlGetErrorString(status) + ")");
    }
  }
}
