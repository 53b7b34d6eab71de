package org.canbench.app;

import java.io.IOException;
import org.canbench.ui.Navigation;
import org.canbench.ui.ReadOnlyEditor;
import org.canbench.ui.Widgets;
import org.eclipse.core.commands.AbstractHandler;
import org.eclipse.core.commands.ExecutionEvent;
import org.eclipse.core.commands.ExecutionException;
import org.eclipse.core.commands.common.CommandException;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.jface.dialogs.MessageDialog;
import org.eclipse.jface.layout.GridDataFactory;
import org.eclipse.jface.resource.ImageDescriptor;
import org.eclipse.jface.resource.JFaceResources;
import org.eclipse.jface.viewers.StructuredSelection;
import org.eclipse.jface.wizard.WizardDialog;
import org.eclipse.swt.SWT;
import org.eclipse.swt.custom.ScrolledComposite;
import org.eclipse.swt.layout.GridLayout;
import org.eclipse.swt.widgets.Button;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Label;
import org.eclipse.ui.IEditorInput;
import org.eclipse.ui.IEditorSite;
import org.eclipse.ui.IPersistableElement;
import org.eclipse.ui.IWorkbenchPage;
import org.eclipse.ui.PartInitException;
import org.eclipse.ui.PlatformUI;
import org.eclipse.ui.handlers.IHandlerService;

/** The first page, with the four ways to begin. */
public final class Welcome extends ReadOnlyEditor {
  private static final String ID = "org.canbench.app.welcome";

  private Button first;

  /** Help > Welcome. */
  public static final class Handler extends AbstractHandler {
    @Override
    public Void execute(ExecutionEvent event) throws ExecutionException {
      try {
        open(Navigation.page());
        return null;
      } catch (PartInitException e) {
        throw new ExecutionException("Cannot open the welcome page", e);
      }
    }
  }

  /** Something that a button begins. */
  @FunctionalInterface
  private interface Start {
    void run() throws CoreException, IOException, CommandException;
  }

  static void open(IWorkbenchPage page) throws PartInitException {
    page.openEditor(new Input(), ID);
  }

  @Override
  public void init(IEditorSite site, IEditorInput input) {
    setSite(site);
    setInput(input);
  }

  @Override
  public void createPartControl(Composite parent) {
    ScrolledComposite scroller = new ScrolledComposite(parent, SWT.V_SCROLL);
    Composite page = Widgets.area(scroller, 2, 24);
    ((GridLayout) page.getLayout()).verticalSpacing = 12;
    ((GridLayout) page.getLayout()).horizontalSpacing = 16;
    Label title = Widgets.note(page);
    title.setFont(JFaceResources.getHeaderFont());
    title.setText("Canbench");

    Widgets.say(
        Widgets.note(page),
        "Commission and test CAN and CANopen equipment. Everything is simulated until you choose an"
            + " adapter.");
    first =
        offer(
            page,
            "Run the Ripple Sweep",
            "A test on simulated instruments, with its results and bus traffic.",
            () -> {
              Navigation.open(Projects.firstExample().getLocation().toPath());
              execute("org.canbench.ui.launch.run");
            });
    offer(
        page,
        "Open an EDS or a Trace…",
        "EDS, DCF, XDD; candump, ASC, BLF, TRC, pcap and more.",
        () -> execute("org.canbench.app.open"));
    offer(
        page,
        "Scan a Bus…",
        "See which nodes are there, through an adapter or in a simulation.",
        () -> execute("org.canbench.ui.bench.scan"));
    offer(
        page,
        "Start a Project…",
        "A bench and a first test of your own.",
        () -> {
          NewProjectWizard wizard = new NewProjectWizard();
          wizard.init(PlatformUI.getWorkbench(), StructuredSelection.EMPTY);
          new WizardDialog(getSite().getShell(), wizard).open();
        });
    scroller.setContent(page);
    scroller.setExpandHorizontal(true);
    scroller.setExpandVertical(true);
    scroller.addListener(
        SWT.Resize,
        event ->
            scroller.setMinHeight(page.computeSize(scroller.getClientArea().width, SWT.DEFAULT).y));
  }

  private static void execute(String command) throws CommandException {
    PlatformUI.getWorkbench().getService(IHandlerService.class).executeCommand(command, null);
  }

  private static Button offer(Composite page, String text, String explanation, Start start) {
    Button button =
        Widgets.button(
            page,
            text,
            () -> {
              try {
                start.run();
              } catch (CoreException | IOException | CommandException e) {
                MessageDialog.openError(page.getShell(), "Canbench", e.getMessage());
              }
            });
    GridDataFactory.fillDefaults().applyTo(button);
    Label label = new Label(page, SWT.WRAP);
    label.setText(explanation);
    GridDataFactory.fillDefaults()
        .align(SWT.FILL, SWT.CENTER)
        .grab(true, false)
        .hint(200, SWT.DEFAULT)
        .applyTo(label);
    return button;
  }

  @Override
  public void setFocus() {
    first.setFocus();
  }

  /** It is not kept when the workbench closes. */
  private record Input() implements IEditorInput {
    @Override
    public boolean exists() {
      return false;
    }

    @Override
    public ImageDescriptor getImageDescriptor() {
      return null;
    }

    @Override
    public String getName() {
      return "Welcome";
    }

    @Override
    public IPersistableElement getPersistable() {
      return null;
    }

    @Override
    public String getToolTipText() {
      return getName();
    }

    @Override
    public <T> T getAdapter(Class<T> type) {
      return null;
    }
  }
}
