package dev.loopmonitor.sample.dashboard;

import java.io.IOException;
import java.util.List;

import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;
import org.openqa.selenium.interactions.PointerInput.Kind;

import static dev.loopmonitor.sample.dashboard.Browser.eventually;
import static org.assertj.core.api.Assertions.assertThat;

/** From a column of the chart to the guilty line. */
class DashboardChartIT extends ScriptedDashboard {

	private static final int MARKS = 9;

	private static final int COLUMNS = 150;

	/** Quiet columns but for two spikes, whose stalls only the history remembers. */
	private static Scene spikes(int seconds) {
		Scene scene = new Scene(2).hotSpot(PRICES, "io", 9)
			.stall(1, 1, 2000, "cpu", CART)
			.stall(1, 1, 2000, "lock", STOCK);
		for (int ago = seconds - 2; ago >= 0; ago -= 2) {
			scene.point(ago, 2, 0.04, 0, (ago == 40) ? 0.4 : 0, (ago == 20) ? 1.2 : 0, 0, 0);
			if (ago == 40) {
				scene.summed("cpu", CART, 5, 0.4).summed("gc", null, 1, 0.1).gained(PRICES, "io", 0.3);
			}
			if (ago == 20) {
				scene.summed("lock", STOCK, 1, 1.2);
			}
		}
		return scene;
	}

	@Test
	void aSpikeLeadsToItsStallsAndHotSpotsAndEachToItsLine() throws IOException {
		open(spikes(60));
		browser.pressChart(Kind.MOUSE, browser.marks().get(0), COLUMNS);
		assertThat(browser.texts("#interval .stalls li")).satisfiesExactly(
				(first) -> assertThat(first).startsWith("Cart.total(Cart.java:7) cpu 5 stalls, the longest 80 ms")
					.endsWith("400 ms"),
				(second) -> assertThat(second).startsWith("no code to blame gc 1 stall of 100 ms"));
		assertThat(browser.texts("#interval .hotspots li")).containsExactly("Prices.find(Prices.java:31) io 300 ms");
		browser.screenshot("interval");
		browser.click("#interval .stalls a");
		assertThat(browser.text(".culprit[open] summary")).contains("Cart.total");
		browser.click("#interval .hotspots a");
		assertThat(browser.text(".hotspot[open] summary")).contains("Prices.find");
		browser.click("#interval [data-key=Later]");
		assertThat(browser.text("#interval")).contains("No stall.", "The samples show no line.");
		browser.click("#interval [data-key=close]");
		assertThat(browser.text("#interval")).isEmpty();
		assertThat(browser.isFocused("#plot")).isTrue();
		assertThat(browser.complaints()).isEmpty();
	}

	@Test
	void aClickNearAMarkCountsAsOneOnIt() {
		open(spikes(900), "#range=900");
		List<Integer> marks = browser.marks();
		assertThat(marks).hasSize(2);
		browser.pressChart(Kind.MOUSE, marks.get(1) + 3, MARKS);
		assertThat(browser.text("#interval .stalls")).contains("Stock.reserve").doesNotContain("Cart");
	}

	@Test
	void theMarkOfAStallThatHasNoColumnYetOpensTheStall() {
		open(new Scene(2).point(10, 2, 0.1, 0, 0, 0, 0, 0).stall(1, 4, 0, "lock", STOCK));
		browser.pressChart(Kind.MOUSE, browser.marks().get(0) - 10, MARKS);
		assertThat(browser.text(".open[open]")).contains("web-1 is stalled");
	}

	@Test
	void enterListsTheColumnThatTheArrowsPicked() {
		open(spikes(60));
		browser.tabTo("#plot");
		browser.press(Keys.END);
		browser.press(Keys.ARROW_LEFT.toString().repeat(10));
		browser.press(Keys.ENTER);
		assertThat(browser.text("#announcer")).contains("Stock.reserve");
		browser.tabTo("#interval .stalls a");
		browser.press(Keys.ENTER);
		assertThat(browser.isFocused(".culprit[open] summary")).isTrue();
		assertThat(browser.text(".culprit[open] summary")).contains("Stock.reserve");
	}

	@Test
	void aTapGivesAColumnsValuesAndEveryControlFitsAFinger() throws IOException {
		browser.resize(390, 800);
		open(spikes(60).idleGroup("client"), "#group=web");
		browser.pressChart(Kind.TOUCH, browser.marks().get(1) - 2, COLUMNS);
		eventually(() -> assertThat(browser.texts("#legend li")).contains("100 ms–1 s30%"));
		assertThat(browser.text("#interval")).contains("Stock.reserve");
		browser.screenshot("phone-interval");
		assertThat(browser.strings(
				"""
						return [...document.querySelectorAll('button, select, label, summary')]
							.filter((control) => control.checkVisibility() && control.offsetHeight < 44).map((control) => control.innerText)"""))
			.isEmpty();
		assertThat(browser.tooWide()).isEmpty();
	}

	@Test
	void aTapNearAThinSpikeFindsIt() {
		browser.resize(390, 800);
		open(spikes(300));
		browser.pressChart(Kind.TOUCH, browser.marks().get(1) + 6, COLUMNS);
		eventually(() -> assertThat(browser.text("#interval")).contains("Stock.reserve"));
	}

	@Test
	void aPointerAtRestReadsTheColumnThatHasMovedUnderIt() {
		open(spikes(60), "#range=60");
		browser.pointAtChart(browser.marks().get(0), COLUMNS);
		eventually(() -> assertThat(browser.texts("#legend li")).contains("10–100 ms10%", "100 ms–1 s0%"));
		update(spikes(60).later(20));
		assertThat(browser.texts("#legend li")).contains("10–100 ms0%", "100 ms–1 s30%");
	}

	@Test
	void whatTheHistoryLacksIsSaid() {
		open(new Scene(2).point(0, 2, 0, 0, 1, 0, 0, 0)
			.summed("cpu", CART, 1, 0.1)
			.set("/history/points/0", "omittedStalls", 7), "#at=1");
		assertThat(browser.text("#interval")).contains("not in this instance’s history");
		browser.pressChart(Kind.MOUSE, browser.marks().get(0), COLUMNS);
		assertThat(browser.text("#interval")).contains("Cart.total", "Not kept: 7 other stalls");
		assertThat(browser.texts("#interval a")).as("links to what is no longer listed").isEmpty();
		assertThat(browser.text("#normalisations")).contains("True height draws it wider", "True area keeps");
	}

}
