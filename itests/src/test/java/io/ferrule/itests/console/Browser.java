package io.ferrule.itests.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.ferrule.itests.Program;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.awaitility.core.ThrowingRunnable;
import org.openqa.selenium.By;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** Headless Chromium from the PATH. Each step waits until it can be done, as a user would. */
final class Browser implements AutoCloseable {
  private static final Logger SELENIUM = Logger.getLogger("org.openqa.selenium");
  private static final Path PICTURES = Path.of("target/screenshots");

  private final ChromeDriver driver;
  private final Path downloads;

  Browser(Path folder) {
    SELENIUM.setLevel(Level.SEVERE);
    downloads = folder.resolve("downloads");
    ChromeOptions options = new ChromeOptions().setBinary(onPath("chromium"));
    options.addArguments(
        "--headless",
        "--disable-gpu",
        "--hide-scrollbars",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--disable-dev-shm-usage",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
        "--user-data-dir=" + folder.resolve("profile"));
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    options.setExperimentalOption("prefs", Map.of("download.default_directory", "" + downloads));
    options.setCapability("goog:loggingPrefs", Map.of(LogType.BROWSER, "SEVERE"));
    driver =
        new ChromeDriver(
            new ChromeDriverService.Builder()
                .usingDriverExecutable(onPath("chromedriver"))
                .withTimeout(Program.PATIENCE)
                .build(),
            options);
    resize(1366, 768);
  }

  private static File onPath(String program) {
    return Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
        .map(folder -> new File(folder, program))
        .filter(File::canExecute)
        .findFirst()
        .orElseThrow(() -> new AssertionError(program + " is missing; itests/run installs it"));
  }

  /** The browser remembers the login from the first address for the second. */
  void logIn(String url, String password) {
    logIn(url, "admin", password);
  }

  void logIn(String url, String user, String password) {
    driver.get(url.replace("://", "://" + user + ":" + password + "@"));
    driver.get(url);
  }

  /** Opens a page by what follows the {@code #/} of its address. */
  void open(String page) {
    run("location.hash = arguments[0]", "#/" + page);
  }

  /** Clicks the link or button with this text, in the dialog if one is open. */
  void press(String text) {
    String within = "(//dialog[@open] | //body[not(//dialog[@open])])";
    By by =
        By.xpath(within + "//*[self::a or self::button][.='" + text + "' or h2='" + text + "']");
    eventually(() -> driver.findElement(by).click());
  }

  void click(String css) {
    eventually(() -> find(css).click());
  }

  void type(String css, String text) {
    eventually(
        () -> {
          find(css).clear();
          find(css).sendKeys(text);
        });
  }

  /** A cell of the grid. Column -1 has the row's number and live value. */
  static String cell(int row, int column) {
    return "[data-row='" + row + "'][data-column='" + column + "']";
  }

  /** Applies the change whose preview shows this text. */
  void apply(String expected) {
    see("dialog", expected);
    press("Apply");
    eventually(() -> assertThat(count("dialog")).isZero());
  }

  /** Types into whatever has the focus. */
  void keys(String keys) {
    new Actions(driver).sendKeys(keys).perform();
  }

  /** Pastes text as a spreadsheet gives it, without touching the computer's clipboard. */
  void paste(String text) {
    run(
        """
        const clipboardData = new DataTransfer();
        clipboardData.setData("text/plain", arguments[0]);
        document.activeElement.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true}));
        """,
        text);
  }

  void choose(String css, String value) {
    click(css + " option[value='" + value + "']");
  }

  void upload(Path file) {
    eventually(() -> find("input[type=file]").sendKeys(file.toString()));
  }

  /** Waits until the first such element shows all these texts. */
  void see(String css, String... texts) {
    eventually(() -> assertThat(text(css)).contains(texts));
  }

  String text(String css) {
    return find(css).getText();
  }

  int count(String css) {
    return driver.findElements(By.cssSelector(css)).size();
  }

  Path downloaded(String ending) {
    File[][] found = new File[1][];
    eventually(
        () -> {
          found[0] = downloads.toFile().listFiles((folder, name) -> name.endsWith(ending));
          assertThat(found[0]).hasSize(1);
          assertThat(found[0][0]).isNotEmpty();
        });
    return found[0][0].toPath();
  }

  Object run(String script, Object... arguments) {
    return Objects.requireNonNullElse(driver.executeScript(script, arguments), "");
  }

  /**
   * The page may not scroll sideways on a phone, a tablet or a laptop. With {@code -Dscreenshots},
   * all three are saved.
   */
  void screenshot(String name) {
    screenshot(name + "-phone", 390, 844);
    screenshot(name + "-tablet", 768, 1024);
    screenshot(name + "-laptop", 1366, 768);
  }

  void screenshot(String name, int width, int height) {
    resize(width, height);
    assertThat(run("return document.documentElement.scrollWidth <= innerWidth"))
        .as("%s fits its width", name)
        .isEqualTo(true);
    if (!Boolean.getBoolean("screenshots")) {
      return;
    }
    try {
      Files.createDirectories(PICTURES);
      Files.write(PICTURES.resolve(name + ".png"), driver.getScreenshotAs(OutputType.BYTES));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void resize(int width, int height) {
    driver.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", false));
  }

  /** Script errors and breaches of the page's policy, since the last call. */
  List<String> errors() {
    return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
        .map(LogEntry::getMessage)
        .filter(message -> !message.contains("Failed to load resource"))
        .toList();
  }

  private WebElement find(String css) {
    return driver.findElement(By.cssSelector(css));
  }

  static void eventually(ThrowingRunnable step) {
    await()
        .pollInSameThread()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(50))
        .atMost(Program.PATIENCE)
        .untilAsserted(
            () -> {
              try {
                step.run();
              } catch (WebDriverException e) {
                throw new AssertionError(e.getRawMessage(), e);
              }
            });
  }

  @Override
  public void close() {
    driver.quit();
  }
}
