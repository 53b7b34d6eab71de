package org.canbench.instruments;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.NoSuchFileException;
import java.util.List;
import java.util.Map;
import org.canbench.lang.DeviceLibrary;
import org.canbench.simulation.Behaviour;

/** The devices that come with Canbench: their descriptions, and their simulated behaviour. */
public final class Instruments implements DeviceLibrary {
  private static final Map<String, Behaviour> BEHAVIOURS =
      Map.of(
          "topcon",
          TopCon::new,
          "ripple2550",
          Ripple2550::new,
          "pmu905",
          Pmu905::new,
          "canadc40",
          CanAdc40::new,
          "easygen",
          Genset::new,
          "ls5",
          WoodwardControl::new,
          "esepro",
          Esepro::new,
          "source",
          Parts::source,
          "load",
          Parts::load,
          "dcdc-converter",
          DcDcConverter::new);

  public static Map<String, Behaviour> behaviours() {
    return BEHAVIOURS;
  }

  @Override
  public List<String> descriptions() {
    return BEHAVIOURS.keySet().stream().sorted().map(model -> model + ".device").toList();
  }

  @Override
  public InputStream open(String name) throws IOException {
    InputStream input = Instruments.class.getResourceAsStream("/devices/" + name);
    if (input == null) {
      throw new NoSuchFileException(name);
    }
    return input;
  }

  @Override
  public boolean hasSimulator(String model) {
    return BEHAVIOURS.containsKey(model);
  }
}
