import java.time.Duration;
import org.canbench.canopen.sdo.RemoteNode;
import org.canbench.canopen.sdo.SdoChannel;
import org.canbench.canopen.sdo.SdoClient;
import org.canbench.canopen.sdo.SdoException;
import org.canbench.canopen.sdo.SdoSettings;
import org.canbench.model.Address;
import org.canbench.model.DataType;
import org.canbench.transport.BusException;
import org.canbench.transport.BusSettings;
import org.canbench.transport.Frame;
import org.canbench.transport.Incident;
import org.canbench.transport.RealTimeLoop;
import org.canbench.transport.live.BusMonitor;
import org.canbench.transport.live.BusUri;
import org.canbench.transport.live.LiveChannel;
import org.canbench.transport.socketcand.SocketcandAdapter;

/**
 * {@code sdo URI} reads node 1 as fast as it can; {@code flood URI} sends numbered frames for a
 * minute.
 */
final class BusSpeed implements BusMonitor {
  private static final int READS = 50_000;
  private static final int FRAMES_A_SECOND = 10_000;

  public static void main(String[] arguments) throws BusException, SdoException {
    RealTimeLoop loop = new RealTimeLoop(Duration.ZERO);
    try (LiveChannel channel =
        new LiveChannel(
            new SocketcandAdapter()
                .prepare(BusUri.parse(arguments[1]), "can0", BusSettings.UNKNOWN),
            loop,
            new BusSpeed(),
            false)) {
      if (arguments[0].equals("sdo")) {
        read(channel, loop);
      } else {
        flood(channel, loop);
      }
    }
  }

  private static void read(LiveChannel channel, RealTimeLoop loop) throws SdoException {
    SdoClient client = new SdoClient(SdoChannel.standard(1), channel, loop, SdoSettings.DEFAULT);
    channel.listen(client::receive);
    RemoteNode node = new RemoteNode(client, loop, () -> false);
    for (int round = 0; round < 4; round++) {
      Duration start = loop.now();
      for (int i = 0; i < READS; i++) {
        node.read(Address.of(0x1000));
      }
      System.out.println(
          "Canbench: "
              + READS * 1000L / loop.now().minus(start).toMillis()
              + " SDO round trips a second");
    }
  }

  private static void flood(LiveChannel channel, RealTimeLoop loop) {
    Duration start = loop.now();
    for (long sent = 0; sent < 60 * FRAMES_A_SECOND; sent++) {
      loop.runFor(start.plusNanos(sent * 1_000_000_000 / FRAMES_A_SECOND).minus(loop.now()));
      channel.send(Frame.of(0x182, DataType.UNSIGNED64.bytesOf(sent)));
    }
    loop.runUntil(channel::isIdle, Duration.ofSeconds(10));
    System.out.println(
        "Sent "
            + 60 * FRAMES_A_SECOND
            + " frames in "
            + loop.now().minus(start).toMillis()
            + " ms");
  }

  @Override
  public void frame(Duration time, Frame frame, boolean sent) {}

  @Override
  public void incident(Duration time, Incident incident) {
    System.err.println(incident);
  }
}
