package org.canbench.transport.adapters;

import com.sun.jna.CallbackReference;
import com.sun.jna.Memory;
import com.sun.jna.NativeLong;
import com.sun.jna.Pointer;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.canbench.transport.BusException;

/**
 * A pair of bulk endpoints. A candleLight can buffer only 7 ms of a busy bus, which is less than a
 * garbage collection may take. So many reads are pending, and the system fills them meanwhile.
 */
final class UsbPipes {
  private static final int PENDING_READS = 1024;
  private static final int BUFFER_SIZE = 512;

  // struct libusb_transfer.
  private static final int ENDPOINT = 9;
  private static final int KIND = 10;
  private static final int STATUS = 16;
  private static final int LENGTH = 20;
  private static final int DONE = 24;
  private static final int CALLBACK = 32;
  private static final int BUFFER = 48;

  private static final byte BULK = 2;
  private static final int COMPLETED = 0;

  private final LibUsb usb;
  private final Pointer context;
  private final Pointer handle;
  private final byte in;
  private final byte out;
  private final Consumer<ByteBuffer> receiver;
  private final Thread thread = new Thread(this::handleEvents, "Canbench USB");

  /** libusb has the addresses of this and of the buffers, so they must stay reachable. */
  private final LibUsb.Completion completion = this::ended;

  private final Map<Pointer, Memory> pending = new HashMap<>();
  private volatile Optional<String> failure = Optional.empty();
  private boolean closing;

  /** The receiver is called on a thread of the pipes, with each packet that comes. */
  UsbPipes(
      LibUsb usb, Pointer context, Pointer handle, int in, int out, Consumer<ByteBuffer> receiver) {
    this.usb = usb;
    this.context = context;
    this.handle = handle;
    this.in = (byte) in;
    this.out = (byte) out;
    this.receiver = receiver;
    for (int count = 0; count < PENDING_READS; count++) {
      submit(this.in, new Memory(BUFFER_SIZE));
    }
    thread.setDaemon(true);
    thread.setPriority(Thread.MAX_PRIORITY);
    thread.start();
  }

  boolean hasFailed() {
    return failure.isPresent();
  }

  void requireWorking() throws BusException {
    if (hasFailed()) {
      throw new BusException(VendorLink.GONE + " (" + failure.get() + ")");
    }
  }

  /** Does not wait. */
  void write(byte[] packet) throws BusException {
    requireWorking();
    Memory buffer = new Memory(packet.length);
    buffer.write(0, packet, 0, packet.length);
    submit(out, buffer);
    requireWorking();
  }

  private synchronized void submit(byte endpoint, Memory buffer) {
    Pointer transfer = usb.allocTransfer(0);
    transfer.setPointer(0, handle);
    transfer.setByte(ENDPOINT, endpoint);
    transfer.setByte(KIND, BULK);
    transfer.setInt(LENGTH, (int) buffer.size());
    transfer.setPointer(CALLBACK, CallbackReference.getFunctionPointer(completion));
    transfer.setPointer(BUFFER, buffer);
    pending.put(transfer, buffer);
    resubmit(transfer);
  }

  private void resubmit(Pointer transfer) {
    int status = usb.submitTransfer(transfer);
    if (status < 0) {
      fail(usb.errorName(status));
      free(transfer);
    }
  }

  private synchronized void ended(Pointer transfer) {
    int status = transfer.getInt(STATUS);
    if (status != COMPLETED) {
      fail("USB transfer status " + status);
    }
    if (status != COMPLETED || closing || transfer.getByte(ENDPOINT) != in) {
      free(transfer);
    } else {
      ByteBuffer packet = FrameFlags.structure(transfer.getInt(DONE));
      pending.get(transfer).read(0, packet.array(), 0, packet.capacity());
      receiver.accept(packet);
      resubmit(transfer);
    }
  }

  private void free(Pointer transfer) {
    usb.freeTransfer(transfer);
    pending.remove(transfer).close();
  }

  private void fail(String cause) {
    failure = failure.or(() -> Optional.of(cause));
  }

  private synchronized boolean isFinished() {
    return closing && pending.isEmpty();
  }

  private void handleEvents() {
    try (Memory timeval = new Memory(2L * NativeLong.SIZE)) {
      timeval.setNativeLong(0, new NativeLong(0));
      timeval.setNativeLong(NativeLong.SIZE, new NativeLong(100_000));
      while (!isFinished()) {
        int status = usb.handleEventsTimeout(context, timeval);
        if (status < 0 && status != LibUsb.INTERRUPTED) {
          fail(usb.errorName(status));
          return;
        }
      }
    }
  }

  /** Returns whether libusb has given every transfer back. If not, the device must stay open. */
  boolean close() {
    synchronized (this) {
      closing = true;
      pending.keySet().forEach(usb::cancelTransfer);
    }
    try {
      thread.join(2000);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return !thread.isAlive() && isFinished();
  }
}
