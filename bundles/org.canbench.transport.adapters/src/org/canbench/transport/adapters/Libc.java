package org.canbench.transport.adapters;

import com.sun.jna.FunctionMapper;
import com.sun.jna.Library;
import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.NativeLong;
import com.sun.jna.Pointer;
import java.util.Map;

/**
 * The system calls of Linux and macOS that the adapters need. After a failure, JNA has the errno.
 */
final class Libc {
  static final int EINTR = 4;
  static final int ENXIO = 6;
  static final int EAGAIN = 11;
  static final int ENODEV = 19;
  static final int EPROTONOSUPPORT = 93;
  static final int EAFNOSUPPORT = 97;
  static final int ENETDOWN = 100;
  static final int ENOBUFS = 105;

  static {
    Native.register(
        Libc.class,
        NativeLibrary.getInstance(
            com.sun.jna.Platform.C_LIBRARY_NAME,
            Map.of(
                Library.OPTION_FUNCTION_MAPPER,
                (FunctionMapper)
                    (library, method) ->
                        method.getName().equals("interfaceIndex")
                            ? "if_nametoindex"
                            : method.getName())));
  }

  private Libc() {}

  /** What {@link #poll} takes to wait for input from one descriptor. */
  static Memory pollForInput(int descriptor) {
    Memory request = new Memory(8);
    request.setInt(0, descriptor);
    request.setShort(4, (short) 1);
    return request;
  }

  static native int sigaction(int signal, byte[] action, byte[] former);

  static native int socket(int family, int type, int protocol);

  static native int interfaceIndex(String name);

  static native int bind(int socket, Pointer address, int length);

  static native int setsockopt(int socket, int level, int option, int[] value, int length);

  static native int getsockopt(int socket, int level, int option, int[] value, int[] length);

  static native int poll(Pointer descriptors, NativeLong count, int millis);

  static native NativeLong recvmsg(int socket, Pointer header, int flags);

  static native NativeLong send(int socket, byte[] data, NativeLong length, int flags);

  static native int close(int descriptor);

  static native String strerror(int errno);
}
