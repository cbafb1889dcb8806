package org.epiunwarp.imagej.dialog;

import static org.junit.jupiter.api.Assertions.fail;

import ij.IJ;
import java.awt.Component;
import java.awt.Container;
import java.awt.Dialog;
import java.awt.EventQueue;
import java.awt.Frame;
import java.awt.Point;
import java.awt.Rectangle;
import java.awt.Robot;
import java.awt.Window;
import java.awt.event.InputEvent;
import java.awt.event.KeyEvent;
import java.io.File;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import javax.swing.AbstractButton;
import javax.swing.JComboBox;
import javax.swing.JTextField;

/** Uses a running ImageJ as a person does, with the mouse and the keyboard. */
final class Desktop {
  private static final long PATIENCE_MS = 240_000;
  private static final long RETRY_MS = 10_000;

  private final Robot robot;

  Desktop() throws Exception {
    robot = new Robot();
    robot.setAutoDelay(15);
  }

  /** Asks on the event thread until the answer is neither null nor false. */
  static <T> T await(String what, Callable<T> probe) throws Exception {
    for (long end = System.currentTimeMillis() + PATIENCE_MS;
        System.currentTimeMillis() < end;
        Thread.sleep(20)) {
      T answer = onEventThread(probe);
      if (answer != null && !answer.equals(false)) {
        return answer;
      }
    }
    return fail("Gave up waiting for " + what + ". The Log says: " + IJ.getLog());
  }

  static <T> T onEventThread(Callable<T> action) throws Exception {
    FutureTask<T> task = new FutureTask<>(action);
    EventQueue.invokeLater(task);
    return task.get();
  }

  static Dialog dialog(String title) throws Exception {
    return await(
        "the dialog " + title,
        () ->
            Stream.of(Window.getWindows())
                .filter(
                    window ->
                        window.isShowing()
                            && window instanceof Dialog shown
                            && shown.getTitle().equals(title))
                .map(Dialog.class::cast)
                .findFirst()
                .orElse(null));
  }

  static Frame frame(String title) throws Exception {
    return await(
        "the window " + title,
        () ->
            Stream.of(Frame.getFrames())
                .filter(frame -> frame.isShowing() && frame.getTitle().equals(title))
                .findFirst()
                .orElse(null));
  }

  static Stream<Component> parts(Component whole) {
    return Stream.concat(
        Stream.of(whole),
        whole instanceof Container parent
            ? Stream.of(parent.getComponents()).flatMap(Desktop::parts)
            : Stream.empty());
  }

  /** The control with this name, or the button with this text. */
  static <T> T part(Component whole, Class<T> type, String name) {
    return parts(whole)
        .filter(
            part ->
                name.equals(part.getName())
                    || (part instanceof AbstractButton button && name.equals(button.getText())))
        .map(type::cast)
        .findFirst()
        .orElseThrow();
  }

  static void choose(Window dialog, String key, String text) throws Exception {
    JComboBox<?> list = part(dialog, JComboBox.class, key);
    int index =
        IntStream.range(0, list.getItemCount())
            .filter(i -> list.getItemAt(i).toString().equals(text))
            .findFirst()
            .orElseThrow();
    EventQueue.invokeAndWait(() -> list.setSelectedIndex(index));
  }

  static String chosen(Dialog dialog, String key) {
    return String.valueOf(part(dialog, JComboBox.class, key).getSelectedItem());
  }

  static void enter(Dialog dialog, String key, String text) throws Exception {
    EventQueue.invokeAndWait(() -> part(dialog, JTextField.class, key).setText(text));
  }

  /** Clicks until the button has felt it, since a dialog may still be moving or covered. */
  void click(Window dialog, String text) throws Exception {
    AbstractButton button = part(dialog, AbstractButton.class, text);
    CountDownLatch felt = new CountDownLatch(1);
    EventQueue.invokeAndWait(() -> button.addActionListener(event -> felt.countDown()));
    for (long waited = 0; waited < PATIENCE_MS; waited += RETRY_MS) {
      EventQueue.invokeAndWait(dialog::toFront);
      robot.waitForIdle();
      Point corner = onEventThread(button::getLocationOnScreen);
      robot.mouseMove(corner.x + button.getWidth() / 2, corner.y + button.getHeight() / 2);
      robot.mousePress(InputEvent.BUTTON1_DOWN_MASK);
      robot.mouseRelease(InputEvent.BUTTON1_DOWN_MASK);
      robot.waitForIdle();
      if (felt.await(RETRY_MS, TimeUnit.MILLISECONDS)) {
        // The button's own listener runs after ours, in the same event.
        EventQueue.invokeAndWait(() -> {});
        return;
      }
    }
    fail(text + " could not be clicked.");
  }

  void settle() {
    robot.waitForIdle();
  }

  void pressEscape(Window window) throws Exception {
    await(
        "the focus",
        () -> {
          window.toFront();
          window.requestFocus();
          return window.isFocused();
        });
    robot.keyPress(KeyEvent.VK_ESCAPE);
    robot.keyRelease(KeyEvent.VK_ESCAPE);
  }

  /** Saves a window, or with null the screen, where the property "screenshots" names a folder. */
  void photograph(Window window, String name) throws Exception {
    String folder = System.getProperty("screenshots", "");
    if (!folder.isEmpty()) {
      Optional.ofNullable(window).ifPresent(Window::toFront);
      robot.mouseMove(0, 0);
      robot.delay(1000);
      Rectangle area = window == null ? new Rectangle(IJ.getScreenSize()) : window.getBounds();
      ImageIO.write(robot.createScreenCapture(area), "png", new File(folder, name + ".png"));
    }
  }
}
