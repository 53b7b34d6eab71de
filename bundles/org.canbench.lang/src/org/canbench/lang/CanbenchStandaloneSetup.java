package org.canbench.lang;

import com.google.inject.Guice;
import com.google.inject.Injector;
import com.google.inject.Module;

/** Starts the language without Eclipse's extension registry. */
public class CanbenchStandaloneSetup extends CanbenchStandaloneSetupGenerated {
  private final DeviceLibrary library;

  public CanbenchStandaloneSetup(DeviceLibrary library) {
    this.library = library;
  }

  protected Module module() {
    return new CanbenchRuntimeModule();
  }

  @Override
  public Injector createInjector() {
    return Guice.createInjector(
        module(), binder -> binder.bind(DeviceLibrary.class).toInstance(library));
  }
}
