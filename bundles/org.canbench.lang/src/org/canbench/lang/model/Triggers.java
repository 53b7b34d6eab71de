package org.canbench.lang.model;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.canbench.device.DescribedBehaviour;
import org.canbench.lang.ast.Reaction;

/** What the word after {@code on} in a simulator means. */
public final class Triggers {
  private static final String WRITE = "write";
  private static final String RECEIVE = "receive";

  private Triggers() {}

  public static List<String> words() {
    return Stream.concat(
            Stream.of(WRITE, RECEIVE),
            Arrays.stream(DescribedBehaviour.Event.values())
                .map(DescribedBehaviour.Event::toString))
        .toList();
  }

  public static boolean isWrite(Reaction reaction) {
    return WRITE.equals(reaction.getEvent());
  }

  public static boolean isReceive(Reaction reaction) {
    return RECEIVE.equals(reaction.getEvent());
  }

  public static Optional<DescribedBehaviour.Event> eventOf(Reaction reaction) {
    return Arrays.stream(DescribedBehaviour.Event.values())
        .filter(event -> event.toString().equals(reaction.getEvent()))
        .findFirst();
  }
}
