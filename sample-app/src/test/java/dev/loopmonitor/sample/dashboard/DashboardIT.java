package dev.loopmonitor.sample.dashboard;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;

import dev.loopmonitor.sample.SampleProcess;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;
import tools.jackson.databind.JsonNode;

import static dev.loopmonitor.sample.dashboard.Browser.eventually;
import static org.assertj.core.api.Assertions.assertThat;

/** The page on the management port of the packaged sample. */
class DashboardIT extends InEachBrowser {

	@AutoClose
	private static SampleProcess sample;

	private static String page;

	private static String lockCulprit;

	@BeforeAll
	static void start() throws IOException {
		sample = new SampleProcess("-XX:TieredStopAtLevel=1", "-Dreactor.netty.ioWorkerCount=4",
				"--sample.traffic=false", "--management.server.port=0", "--management.server.address=127.0.0.1",
				"--loopmonitor.management.own-loop=true", "--management.endpoints.web.base-path=/manage");
		page = sample.output()
			.lines()
			.filter((line) -> line.endsWith("/loopmonitor/dashboard"))
			.map((line) -> line.substring(line.indexOf("http://")))
			.findFirst()
			.orElseThrow();
		sample.get("/fast");
		sample.get("/lock?ms=1500");
		eventually(() -> assertThat(sample.endpoint().get("culprits").findValuesAsString("cause")).contains("lock"));
		for (JsonNode culprit : sample.endpoint().get("culprits")) {
			if (culprit.get("frame").asString().contains("Stock.reserve")) {
				lockCulprit = "#culprit-" + culprit.get("id").asString();
			}
		}
	}

	@Test
	void theChartHasWhatHappenedBeforeThePageOpened() throws IOException {
		browser.open(page);
		browser.polling(() -> {
			assertThat(browser.texts("#legend li")).hasSize(7);
			assertThat(browser.bandHeight(4)).as("the band of 1 to 10 s").isGreaterThan(10);
		});
		assertThat(browser.texts("#loops tbody th")).filteredOn((name) -> name.startsWith("reactor-http-")).hasSize(4);
		assertThat(browser.complaints()).isEmpty();
		browser.screenshot("light");
	}

	@Test
	void theKeyboardOpensACulpritAndCopiesItsReport() throws IOException {
		browser.open(page);
		assertThat(browser.text(lockCulprit + " .evidence")).isEmpty();
		browser.tabTo(lockCulprit + " summary");
		browser.press(Keys.ENTER);
		assertThat(browser.text(lockCulprit))
			.contains("GET /lock", "Lock owner importer-", "Shorten what the owner", "frames of Reactor",
					"Stock.importAll", "waiting for a lock")
			.containsPattern("Delayed \\d+ requests? in all");
		assertThat(browser.text(lockCulprit + " .blamed")).contains("Stock.reserve(Stock.java:");
		browser.prefer("dark");
		browser.tabTo(lockCulprit + " button");
		browser.press(Keys.ENTER);
		eventually(() -> assertThat(browser.text("#announcer")).isEqualTo("Copied"));
		browser.screenshot("dark");
		assertThat(browser.paste()).startsWith("sample stalls an event loop at dev.loopmonitor.sample.faults.Stock")
			.contains("Route: GET /lock", "Lock owner: importer-", "\n    at ");
	}

	@Test
	void anOpenStallComesFirstAndNamesItsLine() throws IOException {
		browser.open(page);
		CompletableFuture<String> request = sample.getLater("/block?ms=5000");
		browser.polling(() -> {
			assertThat(browser.text("#verdict")).contains("1 of 4 loops is stalled right now",
					"FaultController.block(FaultController.java:", "GET /block");
			assertThat(browser.text("#open")).contains("reactor-http-", "waiting");
			assertThat(browser.texts("#loops .tag")).containsExactly("stalled");
		});
		browser.screenshot("open-stall");
		request.join();
		browser.polling(() -> {
			assertThat(browser.text("#open")).isEmpty();
			assertThat(browser.text("#verdict h2")).matches("Code stalled .* in the last minute");
		});
		browser.click("#verdict a");
		assertThat(browser.text(".culprit[open]")).contains("FaultController.block", "Thread.sleep");
	}

	@Test
	void aShortQueryIsInTheVerdictTheHotSpotsAndTheFlameGraph() throws IOException {
		eventually(() -> {
			sample.repeat("/price/7", 300);
			browser.open(page);
			assertThat(browser.text("#verdict")).contains("Code is blocking", "Prices.find(Prices.java:",
					"GET /price/{id}", "Use a non-blocking client");
		});
		eventually(() -> assertThat(browser.texts("#flame > .hot.blocked"))
			.anyMatch((frame) -> frame.startsWith("Prices.find")));
		assertThat(browser.text("#hotspots")).containsPattern("Prices.find\\S+ io GET /price/\\{id} .* a second .* ±");
		assertThat(browser.text("#time")).doesNotContain("cannot tell");
		assertThat(browser.texts("#routes tbody tr"))
			.anyMatch((row) -> row.matches("GET /price/\\{id}( [\\d.]+ m?s){2}"));
		assertThat(browser.complaints()).isEmpty();
		browser.screenshot("short-query");
	}

	@Test
	void aFaultThatIsStartedOnTheSamplesPageShowsOnTheDashboard() {
		browser.visit(sample.address());
		browser.click("#scheduler");
		eventually(() -> assertThat(browser.text("#summary")).isEqualTo("1 fault is running."));
		browser.open((String) browser.run("return document.querySelector('[target=dashboard]').href"));
		browser.polling(() -> assertThat(browser.text("#culprits")).contains("GET /scheduler"));
		assertThat(browser.texts("#schedulers tbody th")).anyMatch((name) -> name.startsWith("parallel-"));
		browser.visit(sample.address());
		browser.click("#scheduler");
		eventually(() -> assertThat(browser.text("#summary")).isEqualTo("No fault is running."));
		eventually(() -> assertThat(sample.endpoint().get("stalls").findValuesAsString("open")).doesNotContain("true"));
	}

	@Test
	void aNarrowScreenNeedsNoScrollingSideways() throws IOException {
		browser.open(page);
		browser.click(lockCulprit + " summary");
		for (int width : List.of(800, 320, 390)) {
			browser.resize(width);
			eventually(() -> assertThat(browser.tooWide()).as("at %d px", width).isEmpty());
		}
		browser.run("scrollTo(0, 0)");
		browser.screenshot("narrow");
	}

}
