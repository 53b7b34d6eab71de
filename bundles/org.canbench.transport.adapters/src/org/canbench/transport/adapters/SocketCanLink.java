package org.canbench.transport.adapters;

import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.Optional;
import org.canbench.transport.BusException;
import org.canbench.transport.BusSettings;
import org.canbench.transport.Frame;
import org.canbench.transport.Incident;
import org.canbench.transport.live.Link;

/** A raw CAN socket. */
final class SocketCanLink implements Link {
  private static final int AF_CAN = 29;
  private static final int SOCK_RAW_CLOEXEC = 3 | 0x80000;
  private static final int CAN_RAW = 1;
  private static final int SOL_SOCKET = 1;
  private static final int SO_ERROR = 4;
  private static final int SO_RCVBUF = 8;
  private static final int SO_TIMESTAMPNS = 35;
  private static final int SO_RXQ_OVFL = 40;
  private static final int SO_MEMINFO = 55;
  private static final int MEMINFO_DROPS = 8;
  private static final int SOL_CAN_RAW = 101;
  private static final int CAN_RAW_ERR_FILTER = 2;
  private static final int CAN_RAW_RECV_OWN_MSGS = 4;
  private static final int CAN_RAW_FD_FRAMES = 5;
  private static final int MSG_DONTWAIT = 0x40;
  private static final int MSG_CONFIRM = 0x800;
  private static final int EXTENDED = 0x80000000;
  private static final int REMOTE = 0x40000000;
  private static final int LOST_ARBITRATION = 0x02;
  private static final int FRAME_SIZE = 16;
  private static final int FD_FRAME_SIZE = 72;
  private static final int BIT_RATE_SWITCH = 1;
  private static final int ERROR_PASSIVE = 2;
  private static final int CONTROL_SIZE = 128;

  /** The structures of recvmsg are made of words of this size. */
  private static final int WORD = Native.POINTER_SIZE;

  private final String name;
  private final BusSettings settings;
  private final int socket;
  private final Memory frame = new Memory(FD_FRAME_SIZE);
  private final Memory control = new Memory(CONTROL_SIZE);
  private final Memory vector = new Memory(2 * WORD);
  private final Memory header = new Memory(7 * WORD);
  private final Memory waiting;
  private boolean fd;
  private int dropped;

  /** The system sets the rates, so those of the settings only go into advice. */
  SocketCanLink(String name, BusSettings settings) throws BusException {
    this.name = name;
    this.settings = settings;
    socket = Libc.socket(AF_CAN, SOCK_RAW_CLOEXEC, CAN_RAW);
    require(socket);
    try {
      bind();
    } catch (BusException e) {
      close();
      throw e;
    }
    vector.setPointer(0, frame);
    vector.setNativeLong(WORD, new NativeLong(FD_FRAME_SIZE));
    header.clear();
    header.setPointer(2 * WORD, vector);
    header.setNativeLong(3 * WORD, new NativeLong(1));
    header.setPointer(4 * WORD, control);
    waiting = Libc.pollForInput(socket);
  }

  private void bind() throws BusException {
    set(SOL_SOCKET, SO_RCVBUF, 8 << 20);
    set(SOL_SOCKET, SO_TIMESTAMPNS, 1);
    set(SOL_SOCKET, SO_RXQ_OVFL, 1);
    set(SOL_CAN_RAW, CAN_RAW_ERR_FILTER, Frame.MAX_EXTENDED_ID & ~LOST_ARBITRATION);
    set(SOL_CAN_RAW, CAN_RAW_RECV_OWN_MSGS, 1);
    set(SOL_CAN_RAW, CAN_RAW_FD_FRAMES, 1);
    int index = Libc.interfaceIndex(name);
    if (index == 0) {
      // Binding to zero would take every interface.
      throw failure(Libc.ENODEV);
    }
    try (Memory address = new Memory(24)) {
      address.clear();
      address.setShort(0, (short) AF_CAN);
      address.setInt(4, index);
      require(Libc.bind(socket, address, 24));
    }
    int[] pending = new int[1];
    require(Libc.getsockopt(socket, SOL_SOCKET, SO_ERROR, pending, new int[] {4}));
    if (pending[0] != 0) {
      throw failure(pending[0]);
    }
    if (SocketCanAdapter.attribute(name, "carrier").equals("0")) {
      throw new BusException(name + " is bus-off. " + busOffRemedy());
    }
    String mtu = SocketCanAdapter.attribute(name, "mtu");
    fd = mtu.isEmpty() ? settings.isFd() : Integer.parseInt(mtu) >= FD_FRAME_SIZE;
    if (settings.isFd() && !fd) {
      throw new BusException(
          name
              + " is set up for classic CAN. Type: sudo ip link set "
              + name
              + " down; "
              + setUpCommand());
    }
  }

  private String setUpCommand() {
    String start = "sudo ip link set " + name;
    if (name.startsWith("vcan")) {
      return start + (settings.isFd() ? " mtu 72 up" : " up");
    }
    return start
        + " up type can"
        + words(settings.nominal().orElse(new BusSettings.Phase(500_000)), "")
        + settings.data().map(phase -> words(phase, "d") + " fd on").orElse("");
  }

  private static String words(BusSettings.Phase phase, String prefix) {
    return " "
        + prefix
        + "bitrate "
        + phase.bitRate()
        + (phase.samplePoint().isPresent()
            ? " " + prefix + "sample-point " + phase.samplePoint().getAsDouble()
            : "");
  }

  private void set(int level, int option, int value) throws BusException {
    require(Libc.setsockopt(socket, level, option, new int[] {value}, 4));
  }

  private void require(int result) throws BusException {
    if (result < 0) {
      throw failure(Native.getLastError());
    }
  }

  private BusException failure(int errno) {
    return new BusException(
        switch (errno) {
          case Libc.EAFNOSUPPORT, Libc.EPROTONOSUPPORT ->
              "this kernel has no CAN sockets. Type: sudo modprobe can_raw";
          case Libc.ENODEV, Libc.ENXIO ->
              "there is no CAN interface "
                  + name
                  + ". Plug in the adapter; 'canbench adapters' lists them. For a virtual one type:"
                  + " sudo ip link add "
                  + name
                  + " up type vcan";
          case Libc.ENETDOWN -> name + " is down or unplugged. Type: " + setUpCommand();
          default -> name + " failed: " + Libc.strerror(errno);
        });
  }

  @Override
  public boolean offer(Frame outgoing) throws BusException {
    ByteBuffer bytes =
        ByteBuffer.allocate(outgoing.isFd() ? FD_FRAME_SIZE : FRAME_SIZE)
            .order(ByteOrder.nativeOrder())
            .putInt(
                outgoing.id()
                    | (outgoing.isExtended() ? EXTENDED : 0)
                    | (outgoing.isRemote() ? REMOTE : 0))
            .put((byte) outgoing.length())
            .put((byte) (outgoing.switchesBitRate() ? BIT_RATE_SWITCH : 0))
            .put(8, outgoing.data());
    return succeeded(
        Libc.send(socket, bytes.array(), new NativeLong(bytes.capacity()), MSG_DONTWAIT));
  }

  /** False if it is worth trying again. */
  private boolean succeeded(NativeLong result) throws BusException {
    if (result.longValue() >= 0) {
      return true;
    }
    int errno = Native.getLastError();
    if (errno == Libc.EAGAIN || errno == Libc.ENOBUFS || errno == Libc.EINTR) {
      return false;
    }
    throw failure(errno);
  }

  @Override
  public void read(Sink sink) throws BusException {
    Libc.poll(waiting, new NativeLong(1), 20);
    for (int count = 0; count < 256; count++) {
      header.setNativeLong(5 * WORD, new NativeLong(CONTROL_SIZE));
      NativeLong size = Libc.recvmsg(socket, header, MSG_DONTWAIT);
      if (!succeeded(size)) {
        if (count == 0) {
          askForDrops(sink);
        }
        return;
      }
      // Older kernels mark a CAN FD frame only by its size.
      deliver(size.intValue() == FD_FRAME_SIZE, readControl(sink), sink);
    }
  }

  /** The counter travels with the next frame, and after the last losses there may be none. */
  private void askForDrops(Sink sink) {
    int[] counters = new int[MEMINFO_DROPS + 1];
    if (Libc.getsockopt(socket, SOL_SOCKET, SO_MEMINFO, counters, new int[] {4 * counters.length})
        == 0) {
      noteDrops(counters[MEMINFO_DROPS], sink);
    }
  }

  private void noteDrops(int total, Sink sink) {
    if (total - dropped > 0) {
      sink.incident(new Incident.Loss(total - dropped, true));
      dropped = total;
    }
  }

  private Optional<Duration> readControl(Sink sink) {
    Optional<Duration> stamp = Optional.empty();
    long end = header.getNativeLong(5 * WORD).longValue();
    for (long at = 0;
        at + WORD + 8 <= end;
        at += control.getNativeLong(at).longValue() + WORD - 1 & -WORD) {
      int type = control.getInt(at + WORD + 4);
      long data = at + WORD + 8;
      if (type == SO_TIMESTAMPNS) {
        stamp =
            Optional.of(
                Duration.ofSeconds(
                    control.getNativeLong(data).longValue(),
                    control.getNativeLong(data + WORD).longValue()));
      } else if (type == SO_RXQ_OVFL) {
        noteDrops(control.getInt(data), sink);
      }
    }
    return stamp;
  }

  private void deliver(boolean isFd, Optional<Duration> stamp, Sink sink) {
    int word = frame.getInt(0);
    boolean extended = (word & EXTENDED) != 0;
    if ((word & Incident.ErrorFrame.FLAG) != 0) {
      sink.incident(
          new Incident.ErrorFrame(
              word & Frame.MAX_EXTENDED_ID,
              frame.getByteBuffer(8, 8).order(ByteOrder.LITTLE_ENDIAN).getLong()),
          stamp);
    } else {
      int id = word & (extended ? Frame.MAX_EXTENDED_ID : Frame.MAX_STANDARD_ID);
      int flags = frame.getByte(5);
      byte[] data =
          frame.getByteArray(
              8, Math.min(frame.getByte(4) & 0xFF, isFd ? Frame.MAX_FD_LENGTH : Frame.MAX_LENGTH));
      Frame read =
          isFd
              ? Frame.fd(
                  id, extended, (flags & BIT_RATE_SWITCH) != 0, (flags & ERROR_PASSIVE) != 0, data)
              : Frame.of(id, extended, (word & REMOTE) != 0, data);
      if ((header.getInt(6 * WORD) & MSG_CONFIRM) != 0) {
        sink.echo(read, stamp);
      } else {
        sink.frame(read, stamp);
      }
    }
  }

  @Override
  public boolean echoes() {
    return true;
  }

  @Override
  public boolean carriesFdFrames() {
    return fd;
  }

  @Override
  public String busOffRemedy() {
    return "Type: sudo ip link set "
        + name
        + " type can restart. If its driver cannot, set it down and up again";
  }

  @Override
  public void close() {
    Libc.close(socket);
  }
}
