package org.canbench.app.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.nio.charset.StandardCharsets;
import org.canbench.ui.launch.Banner;
import org.canbench.ui.launch.OperatorView;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.ui.IViewPart;
import org.eclipse.ui.IWorkbenchPage;
import org.eclipse.ui.ide.IDE;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(CleanWorkbench.class)
class OperatorViewTest {
  private static final String SEQUENCE =
      """
      device Heater {
        frame on to device id 0x100 length 0 {}
        safe { require false }
      }
      bench Line {
        bus main 500 kbit/s
        node heater: Heater address 0 on main
      }
      test "End" {
        if unitSerial() == "dead" { send heater.on() }
        check "lamp": askNumber("lamp", "Lamp voltage?", 1 V) within 4 V .. 6 V
        require confirm("label", "Is the label on?")
      }
      """;

  private Banner banner;
  private Composite page;

  private void open() throws Exception {
    Ui.execute(OperatorView.ID);
    banner = Ui.page().findView(OperatorView.ID).getAdapter(Banner.class);
    page = banner.getParent();
  }

  @AfterEach
  void close() {
    IViewPart view = Ui.page().findView(OperatorView.ID);
    Ui.page().setPartState(Ui.page().getReference(view), IWorkbenchPage.STATE_RESTORED);
    Ui.page().hideView(view);
  }

  private void awaitBanner(String text) throws Exception {
    Ui.await(text, () -> banner.text().equals(text));
  }

  private void awaitText(String text) throws Exception {
    Ui.await(text, () -> Ui.text(page).contains(text));
  }

  private void test(String serial, String voltage) throws Exception {
    Ui.await("Start", () -> Ui.button(page, "Start").isEnabled());
    Ui.enter(page, "Scan", serial);
    awaitText("Lamp voltage?");
    Ui.enter(page, "Answer", "5 A");
    Ui.enter(page, "Answer", voltage);
    awaitText("Is the label on?");
    Ui.press(page, "Yes");
  }

  @Test
  void unitsAreTestedAndCountedUntilADeviceMayBeLive() throws Exception {
    IDE.openEditor(Ui.page(), Ui.create("end.seq", SEQUENCE.getBytes(StandardCharsets.UTF_8)));
    open();
    Ui.await("Start", () -> Ui.button(page, "Start").isEnabled());
    test("A1", "7 V");
    awaitBanner("FAIL: A1 · simulated");
    assertContains(Ui.text(page), "lamp is 7 V, expected 4 V .. 6 V");
    test("A1", "5 V");
    awaitBanner("PASS: A1 · simulated");
    awaitText("Today: 1 tested, 1 passed, 0 not passed, 0 at first try");

    test("dead", "5 V");
    awaitBanner("DO NOT TOUCH: A device may still be live");
    close();
    open();
    awaitText("Today: 2 tested, 1 passed, 1 not passed");
    Ui.enter(page, "Scan", "A2");
    assertFalse(Ui.button(page, "Start").isEnabled() || Ui.button(page, "Stop").isEnabled());
    assertEquals("DO NOT TOUCH: A device may still be live", banner.text());
    Ui.answering(
        () -> Ui.press(page, "I Have Made It Safe…"),
        "Safe State",
        dialog -> Ui.press(dialog, "It Is Off"));

    Ui.await("Start", () -> Ui.button(page, "Start").isEnabled());
    Ui.enter(page, "Scan", "A2");
    awaitBanner("QUESTION: A2 · End");
    Ui.press(page, "Stop");
    awaitBanner("STOPPED: A2 · simulated");
  }
}
