package org.canbench.app.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.canbench.app.manual.HtmlManual;
import org.canbench.app.manual.Topics;
import org.canbench.testing.Checkout;
import org.eclipse.swt.widgets.Shell;
import org.eclipse.ui.IViewPart;
import org.eclipse.ui.PlatformUI;
import org.eclipse.ui.ide.IDE;
import org.eclipse.ui.keys.IBindingService;
import org.eclipse.ui.views.IViewDescriptor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** F1, and the pages that it opens. */
@ExtendWith(CleanWorkbench.class)
class ManualPagesTest {
  private static final Pattern ADDRESS = Pattern.compile("(?:href=\"|src=\"|url=)([^\"]+)\"");

  private static String topic() {
    return Topics.of(Optional.empty(), Ui.page().getWorkbenchWindow());
  }

  private static boolean leadsSomewhere(String link, Path page) throws IOException {
    URI address = page.toUri().resolve(link);
    if (!address.getScheme().equals("file")) {
      return true;
    }
    Path file = Path.of(URI.create(address.toString().replaceFirst("#.*", "")));
    return Files.exists(file)
        && (address.getFragment() == null
            || Files.readString(file).contains(" id=\"" + address.getFragment() + "\""));
  }

  @Test
  void everyLinkAndEveryTopicLeadsSomewhere(@TempDir Path folder) throws IOException {
    Path target = folder.resolve("Über uns");
    Path start = new HtmlManual(Checkout.root().resolve("docs"), target).write("traces.md#filters");
    assertContains(Files.readString(start), "/traces.html#filters\"");
    assertContains(Files.readString(target.resolve("traces.html")), "<table>", "<img src=\"file:");
    List<String> broken = new ArrayList<>();
    try (Stream<Path> files = Files.walk(target)) {
      for (Path page : files.filter(Files::isRegularFile).toList()) {
        for (String link :
            ADDRESS.matcher(Files.readString(page)).results().map(hit -> hit.group(1)).toList()) {
          if (!leadsSomewhere(link, page)) {
            broken.add(page.getFileName() + ": " + link);
          }
        }
      }
    }
    for (String topic : Topics.all()) {
      if (!leadsSomewhere(topic.replace(".md", ".html"), start)) {
        broken.add(topic);
      }
    }
    assertEquals(List.of(), broken);
  }

  @Test
  void theTopicFollowsWhatIsInFront() throws Exception {
    assertEquals(
        "F1",
        PlatformUI.getWorkbench()
            .getService(IBindingService.class)
            .getBestActiveBindingFormattedFor("org.canbench.app.manual"));
    IDE.openEditor(Ui.page(), Ui.file("ripple-sweep.seq"));
    assertEquals("writing-tests.md", topic());
    Shell dialog = new Shell(Ui.page().getWorkbenchWindow().getShell());
    dialog.setText("Connect");
    assertEquals(
        "live-bus.md#connecting", Topics.of(Optional.of(dialog), Ui.page().getWorkbenchWindow()));
    dialog.dispose();
    List<String> views =
        Stream.of(PlatformUI.getWorkbench().getViewRegistry().getViews())
            .map(IViewDescriptor::getId)
            .filter(id -> id.startsWith("org.canbench."))
            .toList();
    assertTrue(views.size() > 5);
    for (String id : views) {
      boolean wasOpen = Ui.page().findViewReference(id) != null;
      IViewPart view = Ui.page().showView(id);
      assertNotEquals("README.md", topic(), id + " has no topic");
      if (!wasOpen) {
        Ui.page().hideView(view);
      }
    }
  }
}
