package org.canbench.ui.launch;

import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.eclipse.core.resources.IContainer;
import org.eclipse.core.resources.IResource;
import org.eclipse.core.runtime.Adapters;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.debug.core.DebugPlugin;
import org.eclipse.debug.core.ILaunchConfiguration;
import org.eclipse.debug.core.ILaunchConfigurationType;
import org.eclipse.debug.core.ILaunchConfigurationWorkingCopy;
import org.eclipse.debug.core.ILaunchManager;
import org.eclipse.debug.ui.DebugUITools;
import org.eclipse.debug.ui.ILaunchShortcut;
import org.eclipse.jface.dialogs.ErrorDialog;
import org.eclipse.jface.viewers.ISelection;
import org.eclipse.jface.viewers.IStructuredSelection;
import org.eclipse.ui.IEditorPart;

/** Runs a file or folder through its launch configuration, which it creates the first time. */
public final class SequenceShortcut implements ILaunchShortcut {
  @Override
  public void launch(ISelection selection, String mode) {
    resourceOf(selection).ifPresent(resource -> launch(resource, List.of(), mode));
  }

  @Override
  public void launch(IEditorPart editor, String mode) {
    resourceOf(editor).ifPresent(resource -> launch(resource, List.of(), mode));
  }

  static Optional<IResource> resourceOf(ISelection selection) {
    return selection instanceof IStructuredSelection structured
        ? runnable(Adapters.adapt(structured.getFirstElement(), IResource.class))
        : Optional.empty();
  }

  static Optional<IResource> resourceOf(IEditorPart editor) {
    return editor == null
        ? Optional.empty()
        : runnable(editor.getEditorInput().getAdapter(IResource.class));
  }

  private static Optional<IResource> runnable(IResource resource) {
    return Optional.ofNullable(resource)
        .filter(
            found ->
                found instanceof IContainer || "seq".equalsIgnoreCase(found.getFileExtension()));
  }

  /** A change holds this once, and leaves the configuration as it is. */
  static void launch(
      ILaunchConfiguration configuration, UnaryOperator<LaunchSettings> change, String mode) {
    try {
      LaunchSettings stored = LaunchSettings.of(configuration);
      LaunchSettings wanted = change.apply(stored);
      ILaunchConfigurationWorkingCopy changed = configuration.copy(configuration.getName());
      wanted.saveTo(changed);
      DebugUITools.launch(wanted.equals(stored) ? configuration : changed, mode);
    } catch (CoreException e) {
      ErrorDialog.openError(
          null, "Run", "Cannot read " + configuration.getName() + ".", e.getStatus());
    }
  }

  static void launch(IResource resource, List<String> titles, String mode) {
    launch(resource, settings -> titles.isEmpty() ? settings : settings.withTests(titles), mode);
  }

  static void launch(IResource resource, UnaryOperator<LaunchSettings> change, String mode) {
    try {
      launch(configurationFor(resource), change, mode);
    } catch (CoreException e) {
      ErrorDialog.openError(null, "Run", "Cannot run " + resource.getName() + ".", e.getStatus());
    }
  }

  static synchronized ILaunchConfiguration configurationFor(IResource resource)
      throws CoreException {
    ILaunchManager launches = DebugPlugin.getDefault().getLaunchManager();
    ILaunchConfigurationType type = launches.getLaunchConfigurationType(LaunchSettings.TYPE);
    LaunchSettings settings = LaunchSettings.of(resource);
    for (ILaunchConfiguration existing : launches.getLaunchConfigurations(type)) {
      if (LaunchSettings.of(existing).path().equals(settings.path())) {
        return existing;
      }
    }
    ILaunchConfigurationWorkingCopy created =
        type.newInstance(null, launches.generateLaunchConfigurationName(resource.getName()));
    settings.saveTo(created);
    return created.doSave();
  }
}
