package org.canbench.installation;

import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import org.canbench.transport.BusException;
import org.canbench.transport.BusSettings;
import org.canbench.transport.live.Adapter;
import org.canbench.transport.live.Adapters;
import org.canbench.transport.live.BusUri;
import org.canbench.transport.live.LoopbackCheck;

/** Two adapters that the user has wired to each other. */
public record LoopbackPair(
    LoopbackCheck.Candidate first, LoopbackCheck.Candidate second, BusSettings settings) {

  /** Checks all that can be checked without touching a bus. */
  public static LoopbackPair of(BusUri first, BusUri second, int bitRate, Adapters adapters)
      throws BadInputException {
    BusSettings one = TimingOptions.settingsOf(first, BusSettings.classic(bitRate));
    BusSettings other = TimingOptions.settingsOf(second, BusSettings.classic(bitRate));
    if (!one.dataBitRate().equals(other.dataBitRate())) {
      throw BadInputException.plain("both adapters need the same data bit rate");
    }
    LoopbackPair pair =
        new LoopbackPair(candidate(first, one, adapters), candidate(second, other, adapters), one);
    // A server takes two clients, and each is an adapter of its own.
    if (pair.first.name().equals(pair.second.name()) && !first.scheme().equals("socketcand")) {
      throw BadInputException.plain("name two adapters, or two channels of one");
    }
    return pair;
  }

  private static LoopbackCheck.Candidate candidate(
      BusUri given, BusSettings settings, Adapters adapters) throws BadInputException {
    BusUri uri = TimingOptions.without(given);
    if (BusChoice.isSimulation(uri) || uri.isListenOnly()) {
      throw BadInputException.plain(uri + ": the check needs an adapter that can send");
    }
    try {
      Adapter.Opener opener = adapters.prepare(uri, "can0", settings);
      Set<Adapter.Ability> abilities = adapters.of(uri).abilities();
      return new LoopbackCheck.Candidate(
          uri.toString(),
          opener,
          abilities.contains(Adapter.Ability.LISTEN_ONLY)
              ? Optional.of(adapters.prepare(uri.listeningOnly(), "can0", settings))
              : Optional.empty(),
          // The others are set up by the system or a server, which keeps their queues.
          abilities.contains(Adapter.Ability.BIT_RATE));
    } catch (IllegalArgumentException e) {
      throw BadInputException.plain(uri + ": " + e.getMessage());
    }
  }

  /** Sends frames, and returns whether no step failed. */
  public boolean check(Duration duration, LoopbackCheck.Observer observer) throws BusException {
    return new LoopbackCheck(settings.isFd(), duration, observer).run(first, second);
  }
}
