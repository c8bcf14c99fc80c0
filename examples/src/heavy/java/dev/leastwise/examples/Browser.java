package dev.leastwise.examples;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.openqa.selenium.By;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;

/** Headless Chromium from the PATH, kept off the network. */
final class Browser implements AutoCloseable {
    private static final int PATIENCE_MILLIS = 30_000;
    private static final int POLL_MILLIS = 25;

    private final ChromeDriver driver;

    Browser(Path profile) {
        ChromeOptions options = new ChromeOptions()
                .setBinary(onPath("chromium"))
                .addArguments(
                        "--headless",
                        "--disable-gpu",
                        "--disable-quic",
                        "--no-first-run",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        "--user-data-dir=" + profile);
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox"); // Chromium does not start as root otherwise.
        }
        ChromeDriverService service = new ChromeDriverService.Builder()
                .usingDriverExecutable(onPath("chromedriver"))
                .build();
        driver = new ChromeDriver(service, options);
        driver.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", 1280, "height", 934, "deviceScaleFactor", 1.5, "mobile", false));
    }

    private static File onPath(String program) {
        return Stream.of(System.getenv("PATH").split(File.pathSeparator, 0))
                .map(folder -> new File(folder, program))
                .filter(File::canExecute)
                .findFirst()
                .orElseThrow(() -> new IllegalStateException("There is no " + program + " on the PATH."));
    }

    void open(Explorer explorer) {
        driver.get(explorer.address().toString());
    }

    WebElement find(String selector) {
        return driver.findElement(By.cssSelector(selector));
    }

    int count(String selector) {
        return driver.findElements(By.cssSelector(selector)).size();
    }

    /** Reads in one step, since the page may replace an element at any time. */
    String text(String selector) {
        return (String) driver.executeScript("return document.querySelector(arguments[0])?.textContent", selector);
    }

    void awaitText(String selector, String expected) throws InterruptedException {
        for (int waited = 0; waited < PATIENCE_MILLIS && !expected.equals(text(selector)); waited += POLL_MILLIS) {
            Thread.sleep(POLL_MILLIS);
        }
        assertEquals(expected, text(selector), () -> selector + ", with the error: " + text("#error"));
    }

    /** Drags from the middle of an element, by pixels to the right. */
    void drag(String selector, int pixels) {
        new Actions(driver)
                .clickAndHold(find(selector))
                .moveByOffset(pixels, 0)
                .release()
                .perform();
    }

    void screenshot(Path file) throws IOException {
        Files.write(file, driver.getScreenshotAs(OutputType.BYTES));
    }

    @Override
    public void close() {
        driver.quit();
    }
}
