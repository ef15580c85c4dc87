package dev.loopmonitor.sample.dashboard;

import java.io.IOException;
import java.util.List;
import java.util.Map;

import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;
import org.openqa.selenium.interactions.PointerInput.Kind;

import static dev.loopmonitor.sample.dashboard.Browser.eventually;
import static org.assertj.core.api.Assertions.assertThat;

/** Stalls and culprits that open, stay open, and have an address. */
class DashboardEntriesIT extends ScriptedDashboard {

	private static final String FIRST = "/report/stalls/0";

	private static Scene lock(Scene scene, String path, String owner) {
		return scene.set(path, "lockOwner", owner)
			.set(path, "lockOwnerStack", List.of("shop.Import.run(Import.java:9)"))
			.set(path, "stack", List.of(STOCK))
			.set(path, "breakdown", Map.of("lockSeconds", 2));
	}

	@Test
	void aRowOfTheLatestStallsOpensToAllThatIsKnown() throws IOException {
		open(lock(new Scene(4).stall(1, 2, 5, "lock", STOCK), FIRST, "importer-1").set(FIRST, "traceId", "4bf92f35")
			.set(FIRST, "spanId", "00f067aa")
			.set(FIRST, "delayedRequests", 12)
			.set(FIRST, "triggeredBy", "GET /cart")
			.set("/report/culprits/0", "delayedRequests", 40)
			.set("", "traceUrl", proxy.dashboard() + "/{traceId}?span={spanId}"));
		browser.click("#recent summary");
		assertThat(browser.text("#recent")).contains("Stack " + STOCK, "waiting for a lock 2 s",
				"Lock owner importer-1", "Import.run", "Trace 4bf92f35 span 00f067aa", "Delayed 12 requests",
				"Triggered by GET /cart That request’s event");
		assertThat(browser.run("return document.querySelector('#recent .trace').href"))
			.isEqualTo(proxy.dashboard() + "/4bf92f35?span=00f067aa");
		browser.screenshot("stall");
		assertThat(browser.copy("#recent")).contains("web-1 was stalled for 2 s (lock) at " + STOCK,
				"Lock owner: importer-1", "Trace: 4bf92f35, span 00f067aa", "Delayed: 12 requests", "    at " + STOCK);
		browser.click("#recent [data-show=culprit]");
		assertThat(browser.text(".culprit[open]")).contains("Delayed 40 requests in all");
	}

	@Test
	void aTraceIdIsOnlyTextWithoutATemplateAndCannotLeaveItsPlaceInOne() {
		Scene scene = new Scene(4).stall(1, 2, 5, "cpu", CART).set(FIRST, "traceId", "../<img>?");
		open(scene);
		browser.click("#recent summary");
		assertThat(browser.text("#recent")).contains("Trace ../<img>?", "Delayed unknown");
		assertThat(browser.texts(".trace")).isEmpty();
		update(scene.set("", "traceUrl", proxy.dashboard() + "/{traceId}/{spanId}"));
		assertThat(browser.run("return document.querySelector('.trace').href"))
			.isEqualTo(proxy.dashboard() + "/..%2F%3Cimg%3E%3F/");
		assertNoMarkup();
	}

	@Test
	void theCardOfAnOpenStallLeadsOnAndStaysWhenTheStallEnds() throws IOException {
		Scene scene = lock(new Scene(4).stall(1, 2, 0, "lock", STOCK), FIRST, "importer-1");
		open(scene);
		browser.click(".open summary");
		browser.tabTo(".open button");
		update(scene.set(FIRST, "open", false).set(FIRST, "seconds", 3).later(2));
		assertThat(browser.text(".open[open]")).contains("web-1 was stalled", "3 s", "Lock owner importer-1");
		assertThat(browser.isFocused(".open button")).isTrue();
		browser.screenshot("ended-stall");
		assertThat(browser.copy(".open")).contains("web-1 was stalled for 3 s");
		browser.click(".open [data-show=culprit]");
		assertThat(browser.isFocused(".culprit[open] summary")).isTrue();
		update(new Scene(4));
		assertThat(browser.text(".open[open]")).contains("as last seen", "importer-1");
		browser.click(".open summary");
		browser.click("h1");
		browser.polling(() -> assertThat(browser.text("#open")).isEmpty());
	}

	@Test
	void anOpenCulpritStaysInEleventhPlaceAndAfterTheServerForgetsIt() {
		open(new Scene(4).stall(1, 1, 5, "lock", STOCK));
		browser.click(".culprit summary");
		browser.click("h1");
		update(larger(11).stall(1, 1, 5, "lock", STOCK));
		assertThat(browser.texts(".culprit")).hasSize(11).last().asString().contains("Stock.reserve", "Copy report");
		update(larger(11));
		assertThat(browser.text(".culprit[open]")).contains("Stock.reserve", "as last seen");
		assertThat(browser.copy(".culprit[open]")).contains("Report on " + STOCK);
	}

	private static Scene larger(int culprits) {
		Scene scene = new Scene(4);
		for (int i = 0; i < culprits; i++) {
			scene.stall(2, 2, 90, "cpu", "shop.Other.run" + i + "(Other.java:1)");
		}
		return scene;
	}

	@Test
	void theAddressGivesTheSameView() {
		open(larger(11).stall(1, 1, 5, "lock", STOCK)
			.point(2, 2, 1, 0, 0, 0, 0, 0)
			.summed("lock", STOCK, 1, 1)
			.idleGroup("client"));
		List.of("#group [value=web]", "label:has([value=area])", "label:has([value='900'])", "label:has([value=total])",
				"#recent summary", "#culprits .more", "#culprits li:last-child summary")
			.forEach(browser::click);
		browser.pressChart(Kind.MOUSE, browser.marks().get(0), 150);
		browser.click("h1");
		String view = browser.text("main");
		String address = browser.address();
		assertThat(view).contains("since the start, all", "Show fewer", "Stalls, at their whole length");
		browser.leave();
		browser.open(address);
		assertThat(browser.text("main")).isEqualTo(view);
		assertThat(browser.strings("return [...document.querySelectorAll(':checked')].map(({ value }) => value)"))
			.containsExactly("total", "web", "area", "900");
		assertThat(browser.isInView(".culprit[open] summary")).isTrue();
		assertThat(browser.complaints()).isEmpty();
	}

	@Test
	void anAlertsLinkOpensTheCulpritOrElseTheHotSpotOrSaysThatItCannot() {
		open(larger(11).stall(1, 1, 5, "lock", STOCK).hotSpot(PRICES, "io", 9), "#culprit=" + Scene.id(STOCK));
		assertThat(browser.text(".culprit[open]")).contains("Stock.reserve");
		assertThat(browser.isInView(".culprit[open] summary")).isTrue();
		browser.open(proxy.dashboard() + "#period=total&culprit=" + Scene.id(PRICES));
		eventually(() -> assertThat(browser.text("[open]")).contains("Prices.find").doesNotContain("Stock"));
		browser.open(proxy.dashboard() + "#culprit=%3Cimg%3E&stall=0-1&range=x&group=%22&at=x&zoom=x&all=x&%=");
		eventually(() -> assertThat(browser.text("#missing")).contains("the culprit <img>, or the stall 0-1"));
		assertThat(browser.texts("[open]")).isEmpty();
		assertNoMarkup();
	}

	@Test
	void theFlameGraphsZoomIsInTheAddress() {
		proxy.answerStacks(200, "run;left;[cpu] 10\nrun;right;[io] 10\n");
		open(new Scene(4));
		browser.click("#flame > [data-key$=left]");
		String address = browser.address();
		browser.leave();
		browser.open(address);
		eventually(() -> assertThat(browser.texts("#flame > div")).contains("left").doesNotContain("right"));
	}

	@Test
	void anAddressThatEndsInASlashGivesThePage() {
		open(new Scene(4).stall(1, 1, 5, "lock", STOCK), "/#culprit=" + Scene.id(STOCK));
		assertThat(browser.text(".culprit[open]")).contains("Stock.reserve");
		assertThat(browser.run("return document.querySelector('[download]').href"))
			.isEqualTo(proxy.dashboard().replace("/dashboard", "/profile"));
		assertThat(browser.run("return getComputedStyle(document.querySelector('header')).position"))
			.isEqualTo("sticky");
		browser.press(Keys.ENTER);
		eventually(() -> assertThat(browser.address()).endsWith("/dashboard/"));
		assertThat(browser.complaints()).isEmpty();
	}

}
