package org.canbench.instruments;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.NoSuchFileException;
import java.util.List;
import java.util.Map;
import org.canbench.instruments.drive.SimulatedDrive;
import org.canbench.instruments.io.IoModule;
import org.canbench.instruments.scpi.Multimeter;
import org.canbench.instruments.scpi.Oscilloscope;
import org.canbench.instruments.scpi.PowerSupply;
import org.canbench.lang.DeviceLibrary;
import org.canbench.simulation.Behaviour;

/** The devices that come with Canbench: their descriptions, and their simulated behaviour. */
public final class Instruments implements DeviceLibrary {
  private static final Map<String, Behaviour> BEHAVIOURS =
      Map.ofEntries(
          Map.entry("topcon", TopCon::new),
          Map.entry("ripple2550", Ripple2550::new),
          Map.entry("pmu905", Pmu905::new),
          Map.entry("canadc40", CanAdc40::new),
          Map.entry("easygen", context -> new Genset(context, Genset.PROTOCOL_OF_3000)),
          Map.entry("easygen2000", context -> new Genset(context, Genset.PROTOCOL_OF_2000)),
          Map.entry("easygen1000", context -> new Genset(context, Genset.NO_KNOWN_PROTOCOL)),
          Map.entry("ls5", WoodwardControl::new),
          Map.entry("dtsc200", WoodwardControl::new),
          Map.entry("esepro", Esepro::new),
          Map.entry(IoModule.MODEL, IoModule::new),
          Map.entry("cia402", SimulatedDrive::new),
          Map.entry("multimeter", Multimeter::new),
          Map.entry("power-supply", PowerSupply::new),
          Map.entry("oscilloscope", Oscilloscope::new),
          Map.entry("source", Parts::source),
          Map.entry("load", Parts::load),
          Map.entry("peak-detector", Parts::peakDetector),
          Map.entry("dcdc-converter", DcDcConverter::new));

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

  @Override
  public boolean holdsItsOutputs(String model) {
    return model.equals(IoModule.MODEL);
  }
}
