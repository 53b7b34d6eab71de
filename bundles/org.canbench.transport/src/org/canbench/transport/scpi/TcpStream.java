package org.canbench.transport.scpi;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.UnknownHostException;
import org.canbench.transport.BusException;

/** A raw TCP connection. */
public final class TcpStream implements ByteStream {
  private static final int CONNECT_MILLIS = 5000;

  private final Socket socket;

  TcpStream(Socket socket) {
    this.socket = socket;
  }

  public static ByteStream connect(String host, int port) throws BusException {
    TcpStream stream = new TcpStream(new Socket());
    try {
      stream.socket.setTcpNoDelay(true);
      stream.socket.connect(new InetSocketAddress(host, port), CONNECT_MILLIS);
      return stream;
    } catch (IOException e) {
      stream.close();
      throw new BusException(
          e instanceof UnknownHostException
              ? "the host name " + host + " is unknown"
              : e.getMessage()
                  + ". Check its power, address and port; many instruments take only one client");
    }
  }

  @Override
  public int read(byte[] buffer) throws IOException {
    return socket.getInputStream().read(buffer);
  }

  @Override
  public void write(byte[] bytes) throws IOException {
    socket.getOutputStream().write(bytes);
  }

  @Override
  public void close() {
    try {
      socket.close();
    } catch (IOException e) {
      // The socket is gone in any case.
    }
  }
}
