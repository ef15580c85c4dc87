package dev.loopmonitor.sample.dashboard;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

import dev.loopmonitor.sample.SampleApplication;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.DynamicTest;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;

import static org.assertj.core.api.Assertions.assertThat;

/** The page behind a proxy that can replace its data or hold it back. */
abstract class ScriptedDashboard extends InEachBrowser {

	static final String MARKUP = "\"></script><img src=x onerror=alert(1)>&lt;";

	static final String CART = "shop.Cart.total(Cart.java:7)";

	static final String STOCK = "shop.Stock.reserve(Stock.java:41)";

	static final String PRICES = "shop.Prices.find(Prices.java:31)";

	private static final AtomicInteger UPDATES = new AtomicInteger();

	static ConfigurableApplicationContext application;

	static PrefixProxy proxy;

	@BeforeAll
	static void start() {
		application = Shared.get(ConfigurableApplicationContext.class,
				() -> SpringApplication.run(SampleApplication.class, "--server.port=0", "--sample.traffic=false",
						"--server.shutdown=immediate", "--spring.application.name=" + MARKUP));
		proxy = Shared.get(PrefixProxy.class, () -> new PrefixProxy(address()));
	}

	/** Returns the application's own address. */
	static String address() {
		return "http://127.0.0.1:" + application.getEnvironment().getProperty("local.server.port");
	}

	@BeforeEach
	void resetProxy() {
		proxy.passThrough();
		proxy.answerStacks(200, "");
	}

	void open(Scene scene) {
		open(scene, "");
	}

	void open(Scene scene, String ending) {
		proxy.answer(200, scene.json());
		browser.open(proxy.dashboard() + ending);
	}

	/** Gives the open page new data, and waits until it shows. */
	void update(Scene scene) {
		String name = "update " + UPDATES.incrementAndGet();
		proxy.answer(200, scene.set("", "application", name).json());
		browser.poll();
		browser.polling(() -> assertThat(browser.text("#application")).isEqualTo(name));
	}

	/** Checks the verdict on one scene. The cases share a page, which must be open. */
	DynamicTest verdict(String name, Scene scene, String tone, String headline, String... details) {
		return DynamicTest.dynamicTest(name, () -> {
			update(scene);
			assertThat(browser.text("#verdict > ." + tone + " h2")).isEqualTo(headline);
			assertThat(browser.text("#verdict")).contains(details);
			assertThat(browser.complaints()).isEmpty();
		});
	}

	/** The widths are a small phone's, and the least of each wider layout. */
	void assertEachLayoutFits(String picture) throws IOException {
		for (int width : List.of(320, 561, 961)) {
			browser.resize(width);
			Browser.eventually(() -> assertThat(browser.tooWide()).as("at %d px", width).isEmpty());
			browser.screenshot(picture + "-" + width);
		}
	}

	void assertNoMarkup() {
		assertThat(browser.run("return document.querySelectorAll('img, body script').length")).isEqualTo(0L);
		assertThat(browser.complaints()).isEmpty();
	}

}
