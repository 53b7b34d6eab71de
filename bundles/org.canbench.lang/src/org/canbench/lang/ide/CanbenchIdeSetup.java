package org.canbench.lang.ide;

import com.google.inject.Module;
import org.canbench.lang.CanbenchStandaloneSetup;
import org.canbench.lang.DeviceLibrary;
import org.eclipse.xtext.util.Modules2;

/** Starts the language with the services that editors need. */
public class CanbenchIdeSetup extends CanbenchStandaloneSetup {
  public CanbenchIdeSetup(DeviceLibrary library) {
    super(library);
  }

  @Override
  protected Module module() {
    return Modules2.mixin(super.module(), new CanbenchIdeModule());
  }
}
