package dev.loopmonitor.sample.dashboard;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;

import org.awaitility.core.ThrowingRunnable;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.interactions.PointerInput;
import org.openqa.selenium.interactions.Sequence;
import org.openqa.selenium.remote.RemoteWebDriver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/** What a reader does and sees in a browser. */
abstract class Browser implements AutoCloseable {

	private final Engine engine;

	private final RemoteWebDriver driver;

	private List<Integer> size = List.of();

	private String scheme = "";

	private boolean pointed;

	Browser(Engine engine, RemoteWebDriver driver) {
		this.engine = engine;
		this.driver = driver;
	}

	abstract void setViewport(int width, int height);

	abstract void setScheme(String scheme);

	/** Returns the console's warnings and errors since the last call. */
	abstract List<String> complaints();

	static void eventually(ThrowingRunnable assertion) {
		await().atMost(Duration.ofMinutes(1))
			.pollDelay(Duration.ZERO)
			.pollInterval(Duration.ofMillis(40))
			.pollInSameThread()
			.untilAsserted(assertion);
	}

	/** Has the page ask for data now, as it does when its tab comes into view. */
	void poll() {
		run("document.dispatchEvent(new Event('visibilitychange'))");
	}

	/** Waits for something that new data brings, without waiting for the page's timer. */
	void polling(ThrowingRunnable assertion) {
		eventually(() -> {
			try {
				assertion.run();
			}
			catch (AssertionError ex) {
				poll();
				throw ex;
			}
		});
	}

	void visit(String url) {
		this.driver.get(url);
	}

	/** Opens the dashboard, and waits for its first data. */
	void open(String url) {
		visit(url);
		eventually(() -> assertThat(text("#status")).isEqualTo("Live"));
		// The stacks come with a request of their own.
		eventually(() -> assertThat(text("#flame-note")).isNotEqualTo("Loading."));
	}

	String address() {
		return this.driver.getCurrentUrl();
	}

	/** Leaves the page, so that it stops polling. */
	void leave() {
		if (this.pointed) {
			this.pointed = false;
			new Actions(this.driver)
				.tick(pointer(PointerInput.Kind.MOUSE).createPointerMove(Duration.ZERO, PointerInput.Origin.viewport(),
						0, 0))
				.perform();
		}
		this.driver.get("about:blank");
	}

	void resize(int width) {
		resize(width, 1100);
	}

	void resize(int width, int height) {
		if (!this.size.equals(List.of(width, height))) {
			this.size = List.of(width, height);
			setViewport(width, height);
		}
	}

	void prefer(String scheme) {
		if (!this.scheme.equals(scheme)) {
			this.scheme = scheme;
			setScheme(scheme);
		}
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
		WebElement element = this.driver.findElement(By.cssSelector(selector));
		// A driver would scroll it to the edge, which can be under the header.
		run("arguments[0].scrollIntoView({ block: 'center' })", element);
		this.pointed = true;
		element.click();
	}

	private static PointerInput pointer(PointerInput.Kind kind) {
		return new PointerInput(kind, kind.getWireName());
	}

	/** Moves a pointer to a pixel of the chart's canvas. */
	private Sequence moveToChart(PointerInput pointer, int x, int y) {
		List<?> corner = (List<?>) run("""
				const canvas = document.querySelector('#plot canvas');
				canvas.scrollIntoView({ block: 'center' });
				const { left, top } = canvas.getBoundingClientRect();
				return [Math.round(left), Math.round(top)]""");
		this.pointed = true;
		return new Sequence(pointer, 0)
			.addAction(pointer.createPointerMove(Duration.ZERO, PointerInput.Origin.viewport(),
					((Long) corner.get(0)).intValue() + x, ((Long) corner.get(1)).intValue() + y));
	}

	void pointAtChart(int x, int y) {
		this.driver.perform(List.of(moveToChart(pointer(PointerInput.Kind.MOUSE), x, y)));
	}

	void pressChart(PointerInput.Kind kind, int x, int y) {
		PointerInput pointer = pointer(kind);
		this.driver.perform(List.of(moveToChart(pointer, x, y).addAction(pointer.createPointerDown(0))
			.addAction(pointer.createPointerUp(0))));
	}

	/** Returns where each mark that is drawn above the chart ends, in pixels. */
	List<Integer> marks() {
		return strings("""
				const canvas = document.querySelector('#plot canvas');
				if (!canvas) return [];
				const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d');
				copy.drawImage(canvas, 0, 0);
				const { data } = copy.getImageData(0, 9, canvas.width, 1);
				const drawn = (x) => x >= 48 && data[4 * x + 3] > 127;
				return [...Array(canvas.width).keys()].filter((x) => drawn(x) && !drawn(x + 1))""").stream()
			.map(Integer::valueOf)
			.toList();
	}

	boolean isInView(String selector) {
		return Boolean.TRUE.equals(run("""
				const element = document.querySelector(arguments[0]);
				const { x, y, width, height } = element.getBoundingClientRect();
				return element.contains(document.elementFromPoint(x + width / 2, y + height / 2))""", selector));
	}

	/** Presses an entry's Copy report, and returns what it copied. */
	String copy(String entry) {
		click(entry + " [data-copy]");
		eventually(() -> assertThat(text(entry + " [data-copy]")).isEqualTo("Copied"));
		return paste();
	}

	void press(CharSequence keys) {
		new Actions(this.driver).sendKeys(keys).perform();
	}

	boolean isFocused(String selector) {
		return Boolean.TRUE.equals(run("return document.activeElement.matches(arguments[0])", selector));
	}

	/** Goes back with Shift if it must, because Tab does not wrap around in Firefox. */
	void tabTo(String selector) {
		boolean back = Boolean.TRUE.equals(run("""
				const position = document.activeElement.compareDocumentPosition(document.querySelector(arguments[0]));
				return (position & Node.DOCUMENT_POSITION_PRECEDING) > 0""", selector));
		for (int i = 0; i < 60 && !isFocused(selector); i++) {
			if (back) {
				new Actions(this.driver).keyDown(Keys.SHIFT).sendKeys(Keys.TAB).keyUp(Keys.SHIFT).perform();
			}
			else {
				press(Keys.TAB);
			}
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
				return [...document.querySelectorAll('html, header, .card, .open, #verdict > div')]
					.filter((box) => box.scrollWidth > box.clientWidth)
					.map((box) => `${box.ariaLabel ?? box.querySelector(':scope > * > h2')?.innerText ?? box.localName}`
						+ ` by ${box.scrollWidth - box.clientWidth} px`)""");
	}

	/** With {@code -Dscreenshots}, leaves a picture in {@code target/screenshots}. */
	void screenshot(String name) throws IOException {
		if (System.getProperty("screenshots") == null) {
			return;
		}
		Files.write(
				Files.createDirectories(Path.of("target", "screenshots", this.engine.name().toLowerCase(Locale.ROOT)))
					.resolve(name + ".png"),
				this.driver.getScreenshotAs(OutputType.BYTES));
	}

	@Override
	public void close() {
		this.driver.quit();
	}

}
