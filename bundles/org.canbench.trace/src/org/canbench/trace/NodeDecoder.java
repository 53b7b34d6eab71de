package org.canbench.trace;

import java.util.List;
import java.util.Optional;
import org.canbench.bench.Node;
import org.canbench.canopen.Emergency;
import org.canbench.canopen.NmtCommand;
import org.canbench.canopen.NmtState;
import org.canbench.trace.Meaning.Service;
import org.canbench.transport.Frame;

/** Recognises the frames to and from one node. */
final class NodeDecoder {
  private final Node node;
  private final SeenValues seen;
  private final List<SdoDecoder> channels;

  NodeDecoder(Node node) {
    this.node = node;
    seen = new SeenValues(node);
    channels =
        node.sdoChannels().values().stream().map(channel -> new SdoDecoder(channel, seen)).toList();
  }

  Optional<Meaning> decode(Frame frame) {
    return node.messagesLike(frame).stream()
        .findFirst()
        .map(message -> meaning(Service.DESCRIBED, seen.describe(message, frame.data())))
        .or(() -> node.dictionary().isPresent() ? canopen(frame) : Optional.empty());
  }

  private Optional<Meaning> canopen(Frame frame) {
    if (frame.carries(NmtState.HEARTBEAT_BASE + node.number())) {
      return Optional.of(
          meaning(
              Service.HEARTBEAT,
              NmtState.in(frame).map(NmtState::toString).orElse("unknown state")));
    }
    if (frame.carries(Emergency.BASE + node.number())) {
      return Optional.of(
          meaning(Service.EMCY, Emergency.in(frame).map(node::explain).orElse("too short")));
    }
    return NmtCommand.in(frame)
        .filter(command -> frame.at(1) == node.number())
        .map(command -> meaning(Service.NMT, command.toString()))
        .or(
            () ->
                channels.stream()
                    .flatMap(channel -> channel.decode(frame).stream())
                    .findFirst()
                    .map(text -> meaning(Service.SDO, text)));
  }

  private Meaning meaning(Service service, String text) {
    return new Meaning(node.name(), service, text);
  }
}
