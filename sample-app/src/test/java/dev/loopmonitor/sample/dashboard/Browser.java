package dev.loopmonitor.sample.dashboard;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;

import org.awaitility.core.ThrowingRunnable;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;
import org.openqa.selenium.logging.LoggingPreferences;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/** Debian's Chromium. Both programs are named, so Selenium looks for neither. */
final class Browser implements AutoCloseable {

	private static final File CHROMIUM = new File("/usr/bin/chromium");

	private static final File DRIVER = new File("/usr/bin/chromedriver");

	private final ChromeDriver driver;

	Browser(Path profile) {
		assertThat(List.of(CHROMIUM, DRIVER)).as("the packages chromium and chromium-driver")
			.allMatch(File::canExecute);
		ChromeOptions options = new ChromeOptions().setBinary(CHROMIUM)
			.addArguments("--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
					"--disable-background-networking", "--disable-component-update", "--disable-sync",
					"--user-data-dir=" + profile);
		if ("root".equals(System.getProperty("user.name"))) {
			options.addArguments("--no-sandbox");
		}
		LoggingPreferences logs = new LoggingPreferences();
		logs.enable(LogType.BROWSER, Level.WARNING);
		options.setCapability("goog:loggingPrefs", logs);
		this.driver = new ChromeDriver(new ChromeDriverService.Builder().usingDriverExecutable(DRIVER).build(),
				options);
	}

	static void eventually(ThrowingRunnable assertion) {
		await().atMost(Duration.ofMinutes(1)).pollInSameThread().untilAsserted(assertion);
	}

	/** Opens the dashboard in a wide, light window, and waits for its first data. */
	void open(String url) {
		resize(1280);
		prefer("light");
		this.driver.get(url);
		eventually(() -> assertThat(text("#status")).isEqualTo("Live"));
	}

	/** Leaves the page, so that it stops polling. */
	void leave() {
		this.driver.get("about:blank");
	}

	void resize(int width) {
		this.driver.executeCdpCommand("Emulation.setDeviceMetricsOverride",
				Map.of("width", width, "height", 1100, "deviceScaleFactor", 1, "mobile", false));
	}

	void prefer(String scheme) {
		this.driver.executeCdpCommand("Emulation.setEmulatedMedia",
				Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", scheme))));
	}

	Object run(String script, Object... arguments) {
		return this.driver.executeScript(script, arguments);
	}

	List<String> strings(String script, Object... arguments) {
		return ((List<?>) run(script, arguments)).stream().map(String::valueOf).toList();
	}

	/** Returns the text that can be seen in each match. */
	List<String> texts(String selector) {
		return strings("""
				return [...document.querySelectorAll(arguments[0])].filter((element) => element.checkVisibility())
					.map((element) => element.innerText.replace(/\\s+/g, ' ').trim())""", selector);
	}

	String text(String selector) {
		return String.join(" ", texts(selector));
	}

	/** Returns an element's width as a share of its parent's. */
	double share(String selector) {
		return ((Number) run("""
				const element = document.querySelector(arguments[0]);
				return element.offsetWidth / element.parentElement.offsetWidth""", selector)).doubleValue();
	}

	void click(String selector) {
		this.driver.findElement(By.cssSelector(selector)).click();
	}

	void press(Keys key) {
		new Actions(this.driver).sendKeys(key).perform();
	}

	boolean isFocused(String selector) {
		return Boolean.TRUE.equals(run("return document.activeElement.matches(arguments[0])", selector));
	}

	void tabTo(String selector) {
		for (int i = 0; i < 40 && !isFocused(selector); i++) {
			press(Keys.TAB);
		}
		assertThat(isFocused(selector)).as("the Tab key reaches %s", selector).isTrue();
	}

	/** Returns what is on the clipboard, by pasting it. */
	String paste() {
		run("const area = document.createElement('textarea'); document.body.append(area); area.focus()");
		new Actions(this.driver).keyDown(Keys.CONTROL).sendKeys("v").keyUp(Keys.CONTROL).perform();
		return (String) run("const area = document.activeElement; area.remove(); return area.value");
	}

	/** Returns the colours of the legend's buckets, as in {@code rgb(1, 2, 3)}. */
	List<String> legendColours() {
		return strings("""
				return [...document.querySelectorAll('#legend .swatch:not(.mark)')]
					.map((swatch) => getComputedStyle(swatch).backgroundColor)""");
	}

	/** Returns the height in pixels of the chart's tallest run of a bucket's colour. */
	long bandHeight(int bucket) {
		return (Long) run("""
				const canvas = document.querySelector('#plot canvas');
				const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d');
				copy.drawImage(canvas, 0, 0);
				const { data, width } = copy.getImageData(0, 0, canvas.width, canvas.height);
				const wanted = arguments[0].match(/\\d+/g).map(Number);
				const heights = new Array(width).fill(0);
				for (let at = 0; at < data.length; at += 4) {
					heights[at / 4 % width] += wanted.every((value, channel) => data[at + channel] === value);
				}
				return Math.max(...heights)""", legendColours().get(bucket));
	}

	/**
	 * Describes what is too wide: the page, if it scrolls sideways, and each box that its
	 * content runs out of.
	 */
	List<String> tooWide() {
		return strings("""
				return [...document.querySelectorAll('html, .card, .open, #verdict > div')]
					.filter((box) => box.scrollWidth > box.clientWidth)
					.map((box) => `${box.ariaLabel ?? box.querySelector(':scope > * > h2')?.innerText ?? box.localName}`
						+ ` by ${box.scrollWidth - box.clientWidth} px`)""");
	}

	/** Returns the console's warnings and errors since the last call. */
	List<String> complaints() {
		return this.driver.manage().logs().get(LogType.BROWSER).getAll().stream().map(LogEntry::getMessage).toList();
	}

	/** Leaves a picture in {@code target/screenshots}, for people to look at. */
	void screenshot(String name) throws IOException {
		Files.write(Files.createDirectories(Path.of("target", "screenshots")).resolve(name + ".png"),
				this.driver.getScreenshotAs(OutputType.BYTES));
	}

	@Override
	public void close() {
		this.driver.quit();
	}

}
