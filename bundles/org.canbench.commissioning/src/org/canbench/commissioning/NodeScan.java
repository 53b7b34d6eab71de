package org.canbench.commissioning;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.canbench.canopen.lss.Identity;
import org.canbench.canopen.lss.Lss;
import org.canbench.canopen.nmt.NmtState;
import org.canbench.canopen.sdo.RemoteNode;
import org.canbench.canopen.sdo.SdoChannel;
import org.canbench.canopen.sdo.SdoException;
import org.canbench.canopen.sdo.SdoMessage;
import org.canbench.device.DeviceType;
import org.canbench.model.Address;
import org.canbench.model.DataType;
import org.canbench.model.TypedValue;
import org.canbench.transport.Diagnosis;
import org.canbench.transport.Frame;
import org.canbench.transport.Timer;

/** Finds the nodes of a bus by reading from every ID. It writes nothing. */
public final class NodeScan {
  private static final int IDS = 127;
  private static final Address DEVICE_TYPE = Address.of(0x1000);

  private final Master master;
  private final Catalog catalog;
  private final Duration start;
  private final Map<Integer, List<SdoMessage>> answers = new TreeMap<>();

  private NodeScan(Master master, Catalog catalog) {
    this.master = master;
    this.catalog = catalog;
    start = master.now();
  }

  public static List<FoundNode> of(Master master, Catalog catalog) throws CommissioningException {
    NodeScan scan = new NodeScan(master, catalog);
    Timer listening = master.bus().listen(scan::note);
    try {
      return master.leased(scan::run);
    } finally {
      listening.cancel();
    }
  }

  /** What to tell the user after a scan that found nothing. It ends with the LSS scan. */
  public static String explainSilence(Master master) {
    return "No node answered. "
        + master
            .bus()
            .diagnosis()
            .map(Diagnosis::toString)
            .orElse("Check power, wiring, termination and bit rate")
        + ". A stopped node without a heartbeat stays unseen, and one without an ID needs an LSS"
        + " scan";
  }

  private void note(Frame frame) {
    int nodeId = frame.id() - SdoChannel.standard(0).responseId();
    if (Lss.isNodeId(nodeId) && frame.carries(frame.id()) && frame.length() >= 4) {
      answers.computeIfAbsent(nodeId, id -> new ArrayList<>()).add(new SdoMessage(frame));
    }
  }

  private List<SdoMessage> answersTo(int nodeId, Address address) {
    return answers.getOrDefault(nodeId, List.of()).stream()
        .filter(
            answer ->
                answer.address().equals(address)
                    && (answer.isAbort() || answer.response() == SdoMessage.Response.UPLOAD))
        .toList();
  }

  private List<FoundNode> run() throws CommissioningException {
    for (int id = 1; id <= IDS; id++) {
      master.progress("Asking every node ID", id, IDS);
      probe(id);
      master.await(() -> false, master.pace().gap());
    }
    master.await(() -> false, master.pace().timeout());
    Map<Integer, Integer> answering = new TreeMap<>();
    IntStream.rangeClosed(1, IDS)
        .filter(id -> !answersTo(id, DEVICE_TYPE).isEmpty())
        .forEach(id -> answering.put(id, answersTo(id, DEVICE_TYPE).size()));
    Map<Integer, String> names = new HashMap<>();
    Duration longest = Duration.ZERO;
    for (int id : answering.keySet()) {
      master.progress("Reading node " + id, names.size(), answering.size());
      RemoteNode node = master.node(master.endpoint(id, DeviceType.UNKNOWN));
      for (int sub = 1; sub <= Identity.PARTS; sub++) {
        read(node, new Address(0x1018, sub));
      }
      names.put(
          id,
          read(node, Address.of(0x1008))
              .map(
                  name ->
                      TypedValue.format(name, DataType.VISIBLE_STRING)
                          .replaceAll("\\s+", " ")
                          .strip())
              .orElse(""));
      longest = Collections.max(List.of(longest, askForState(id, node)));
    }
    master.await(
        () -> answering.keySet().stream().allMatch(id -> stateOf(id).isPresent()), longest);
    master.await(() -> false, master.pace().lss().timeout());
    return IntStream.rangeClosed(1, IDS)
        .filter(id -> answering.containsKey(id) || master.stateSince(id, start).isPresent())
        .mapToObj(id -> describe(id, names.getOrDefault(id, ""), answering.getOrDefault(id, 0)))
        .toList();
  }

  /** Not through a client, which would send an abort to each ID that is silent. */
  private void probe(int id) throws CommissioningException {
    // A request in the middle of another task's transfer would end that one.
    master.bus().link(id).inTurn(master::isOver, () -> {});
    master.send(
        Frame.of(
            SdoChannel.standard(id).requestId(),
            DataType.UNSIGNED64.bytesOf(0x40 | DEVICE_TYPE.index() << 8)));
  }

  private Optional<NmtState> stateOf(int id) {
    return master.stateSince(id, start).filter(state -> state != NmtState.BOOT_UP);
  }

  /** Returns how long the state may take to come. */
  private Duration askForState(int id, RemoteNode node) throws CommissioningException {
    return stateOf(id).isPresent() ? Duration.ZERO : NodeStates.prompt(master, id, node);
  }

  private Optional<byte[]> read(RemoteNode node, Address address) throws CommissioningException {
    try {
      return Optional.of(node.read(address));
    } catch (SdoException e) {
      master.requireRunning();
      return Optional.empty();
    }
  }

  /** Equal answers of two devices can merge on the wire, but their serial numbers cannot. */
  private FoundNode describe(int id, String name, int firstAnswers) {
    List<List<Long>> parts =
        IntStream.rangeClosed(1, Identity.PARTS)
            .mapToObj(
                sub ->
                    answersTo(id, new Address(0x1018, sub)).stream()
                        .filter(
                            answer ->
                                !answer.isAbort()
                                    && answer.isExpedited()
                                    && answer.isWholeResponse())
                        .map(
                            answer ->
                                DataType.UNSIGNED32.patternOf(
                                    Arrays.copyOf(answer.expeditedData(), 4)))
                        .distinct()
                        .toList())
            .toList();
    int devices =
        parts.get(0).isEmpty() ? 0 : parts.stream().mapToInt(List::size).max().orElseThrow();
    // Which parts belong together shows only in the order of the answers.
    List<Identity> identities =
        IntStream.range(0, devices)
            .mapToObj(
                device ->
                    Identity.of(
                        parts.stream()
                            .mapToLong(
                                part ->
                                    part.isEmpty()
                                        ? 0
                                        : part.get(Math.min(device, part.size() - 1)))
                            .toArray()))
            .toList();
    return new FoundNode(
        id,
        stateOf(id),
        identities,
        name,
        catalog.typeOf(identities.isEmpty() ? Identity.of(0, 0, 0, 0) : identities.get(0), name),
        devices > 1 || firstAnswers > 1);
  }
}
