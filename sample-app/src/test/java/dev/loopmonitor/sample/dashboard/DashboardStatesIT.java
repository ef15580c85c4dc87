package dev.loopmonitor.sample.dashboard;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

import dev.loopmonitor.loop.stall.Cause;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.openqa.selenium.Keys;

import static dev.loopmonitor.sample.dashboard.Browser.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

/** What the page says of stalls, spans and loops. */
class DashboardStatesIT extends ScriptedDashboard {

	@TestFactory
	Stream<DynamicTest> verdicts() {
		open(new Scene(4));
		Scene storm = new Scene(4);
		for (int i = 0; i < 100; i++) {
			storm.stall(1 + i % 4, 0.06, 1 + i / 10, "cpu", CART);
		}
		return Stream.of(
				verdict("healthy", new Scene(4).stall(1, 9, 61, "cpu", CART), "good", "The loops are not the problem",
						"more than 50 ms"),
				verdict("unwatched", new Scene(4).unwatched("lettuce"), "good", "The watched loops are not the problem",
						"Not covered: 2 unwatched loops"),
				verdict("computing scheduler",
						new Scene(2).scheduler().loop(1, "busyRatio", 0.99).loop(1, "lagSeconds", 0.4), "good",
						"The loops are not the problem", "noticeably blocked"),
				verdict("late timers", new Scene(2).scheduler().loop(1, "lagSeconds", 3), "warn",
						"1 of 2 scheduler threads is lagging", "up to 3 s"),
				verdict("blocked scheduler", new Scene(2).scheduler().stall(1, 0.3, 5, "io", CART), "warn",
						"Code stalled 1 of 2 scheduler threads in the last minute", "Fix " + CART),
				verdict("full pool", new Scene(2).fullPool(STOCK), "warn", "A pool for blocking work is full",
						"Held by " + STOCK),
				verdict("own errors", new Scene(4).set("/report/errors", "watchdog", 3), "good",
						"The loops are not the problem", "counted 3 errors"),
				verdict("silent watchdog", new Scene(4).set("/report", "watchdogSilenceSeconds", 12), "unknown",
						"Stalls are going unseen", "silent for 12 s"),
				verdict("no loops", new Scene(0), "unknown", "No event loop is being watched", "Send"),
				verdict("most time wins",
						new Scene(4).stall(1, 0.3, 5, "cpu", CART)
							.stall(1, 0.2, 6, "lock", STOCK)
							.stall(1, 0.2, 7, "lock", STOCK),
						"warn", "Code stalled 1 of 4 loops in the last minute", "Fix " + STOCK),
				verdict("long stall", new Scene(4).stall(2, 4, 30, "io", CART), "bad",
						"Code stalled 1 of 4 loops in the last minute", "4 s lost in 1 stall"),
				verdict("full list", storm, "bad", "Code stalled all 4 loops in the last minute", "100+"),
				verdict("all open", new Scene(2).stall(1, 3, 0, "lock", STOCK).stall(2, 2, 0, "lock", STOCK), "bad",
						"Both loops are stalled right now", "Fix " + STOCK),
				verdict("deadlock",
						new Scene(4).stall(1, 3, 0, "lock", STOCK).set("/report/stalls/0", "deadlock", true), "bad",
						"1 of 4 loops is stalled right now, in a deadlock", "Fix " + STOCK),
				verdict("accepting loop",
						new Scene(4).stall(1, 3, 0, "io", CART).set("/report/stalls/0", "acceptsConnections", true),
						"bad", "1 of 4 loops is stalled right now", "loopmonitor.management.own-loop=true"),
				verdict("collector",
						new Scene(2).stall(1, 1, 5, "gc", null)
							.stall(2, 1, 5, "gc", null)
							.stall(1, 0.1, 9, "cpu", CART),
						"warn", "Garbage collection stalled both loops in the last minute", "Advice on gc."),
				verdict("collector and code", new Scene(2).stall(1, 1, 5, "gc", null).stall(2, 0.1, 9, "cpu", CART),
						"warn", "Garbage collection stalled 1 of 2 loops in the last minute",
						"Code caused other stalls: fix " + CART),
				verdict("code as a whole",
						new Scene(4).stall(1, 1, 5, "gc", null)
							.stall(2, 0.7, 9, "cpu", CART)
							.stall(3, 0.6, 9, "lock", STOCK),
						"warn", "Code stalled 2 of 4 loops in the last minute", "Fix " + CART),
				verdict("busy with a stall", new Scene(4).loop(1, "busyRatio", 0.85).stall(1, 2, 1, "cpu", CART),
						"warn", "Code stalled 1 of 4 loops in the last minute", "Fix " + CART),
				verdict("unknown cause", new Scene(4).stall(1, 1, 5, "unknown", null), "warn",
						"Something unknown stalled 1 of 4 loops in the last minute", "Advice on unknown."),
				verdict("unknown line", new Scene(4).stall(1, 1, 5, "cpu", null), "warn",
						"Code stalled 1 of 4 loops in the last minute", "the line is unknown"),
				verdict("saturated", new Scene(4).loop(3, "busyRatio", 0.95), "bad", "1 of 4 loops is saturated",
						"95%"),
				verdict("skewed", new Scene(4).set("/report/groups/0", "skew", Map.of("loop", "web-2", "share", 0.9)),
						"warn", "One loop carries most of the work", "web-2 does 90%"),
				verdict("lagging", new Scene(4).loop(1, "lagSeconds", 0.2), "warn", "1 of 4 loops is lagging",
						"200 ms"));
	}

	@Test
	void theEmptyStateSaysWhatToTry() throws IOException {
		open(new Scene(4));
		assertThat(browser.text("#culprits")).contains("Thread.sleep(200)", "loopmonitor.stall.threshold");
		assertThat(browser.text("#chart")).contains("The first interval ends within 2 s");
		browser.screenshot("empty");
	}

	@Test
	void aLateIntervalIsTrueInHeightOrInArea() {
		open(new Scene(2).point(8, 2, 1, 0, 0, 0, 0, 0).point(0, 8, 0, 0, 0, 0, 4, 0));
		assertThat(browser.bandHeight(4)).isCloseTo(browser.bandHeight(0), within(2L));
		browser.tabTo("[value=height]");
		browser.press(Keys.ARROW_RIGHT);
		assertThat(browser.bandHeight(4)).isCloseTo(4 * browser.bandHeight(0), within(8L));
		browser.tabTo("#plot");
		browser.press(Keys.END);
		assertThat(browser.texts("#legend li")).contains("< 1 ms0%", "1–10 s100%");
		browser.press(Keys.ARROW_LEFT);
		assertThat(browser.texts("#legend li")).contains("< 1 ms25%", "1–10 s0%");
	}

	@Test
	void theBandsAreStackedAndStayApartForColourBlindReaders() {
		open(new Scene(1).point(0, 2, 0.2, 0.2, 0.2, 0.2, 0.2, 0.2));
		List<String> light = browser.legendColours();
		browser.prefer("dark");
		eventually(() -> assertThat(browser.legendColours()).doesNotContainAnyElementsOf(light));
		for (int bucket = 0; bucket < 6; bucket++) {
			assertThat(browser.bandHeight(bucket)).isBetween(25L, 35L);
		}
		for (List<String> colours : List.of(light, browser.legendColours())) {
			for (ColourVision vision : ColourVision.values()) {
				for (int i = 0; i < colours.size(); i++) {
					for (String other : colours.subList(0, i)) {
						assertThat(vision.distance(colours.get(i), other))
							.as("%s and %s with %s", colours.get(i), other, vision)
							.isGreaterThan(20);
					}
				}
			}
		}
	}

	@Test
	void theChartCanShowOneGroupAlone() {
		open(new Scene(1).point(0, 2, 1, 0, 0, 0, 0, 0).idleGroup("client"));
		assertThat(browser.texts("#legend li")).contains("< 1 ms25%");
		browser.click("#group [value=web]");
		assertThat(browser.texts("#legend li")).contains("< 1 ms50%");
	}

	@Test
	void schedulersAndPoolsAreBesideTheLoops() throws IOException {
		open(new Scene(2).scheduler().loop(1, "busyRatio", 0.99).idleGroup("client").fullPool(STOCK));
		assertThat(browser.texts("#loops tbody th")).containsExactly("client-1");
		assertThat(browser.texts("#schedulers tbody tr")).containsExactly("web-1 99% 0% 1 ms 0", "web-2 1% 0% 1 ms 0",
				"boundedElastic full 20 of 20 7 3 s");
		browser.run("document.getElementById('schedulers').scrollIntoView()");
		browser.screenshot("schedulers");
	}

	@Test
	void probedLoopsHaveNoChartAndThePageSaysWhy() {
		open(new Scene(1).set("/report/groups/0", "mode", "probe")
			.loop(1, "busyRatio", null)
			.loop(1, "blockedRatio", null));
		assertThat(browser.text("#verdict")).contains("Cannot tell whether short calls block 1 loop: probe mode");
		assertThat(browser.text("#no-plot")).contains("Loops in probe mode show lag and stalls only");
		assertThat(browser.texts("#loops tbody tr")).containsExactly("web-1 – – 1 ms 0");
	}

	@Test
	void ofManyLoopsTheWorstAreShown() throws IOException {
		open(new Scene(256).loop(200, "busyRatio", 0.6).stall(99, 3, 0, "io", CART).unwatched("lettuce"));
		assertThat(browser.texts("#loops tbody tr")).hasSize(8)
			.startsWith("web-99 stalled 1% 0% 1 ms 0", "web-200 60% 0% 1 ms 0");
		assertThat(browser.text("#unwatched")).contains("lettuce 2 threads", "Others made them.");
		browser.screenshot("many-loops");
		browser.click("#loops button");
		assertThat(browser.texts("#loops tbody tr")).hasSize(256);
	}

	@Test
	void theWidestContentStaysInItsBoxes() throws IOException {
		String word = "Wide".repeat(30);
		String frame = "shop.%1$s.%1$s(%1$s.java:1)".formatted(word);
		Scene scene = new Scene(4).stall(1, 0.12, 0, "class-loading", frame);
		for (Cause cause : Cause.values()) {
			scene.stall(2, 0.12, 5, cause.label(), null);
		}
		scene.stall(3, 0.12, 9, "class-loading", frame).point(0, 2, 0.2, 0.2, 0.2, 0.2, 0.2, 0.2).idleGroup(word);
		for (String path : List.of("/report/stalls/0", "/report/culprits/0")) {
			Stream.of("route", "operation", "lockOwner").forEach((name) -> scene.set(path, name, word));
			scene.set(path, "advice", Cause.IO.advice()).set(path, "stack", List.of(frame));
		}
		open(scene.loop(1, "lagSeconds", 0.12).unwatched(word).set("", "application", word));
		browser.click("#recent .more");
		browser.click(".open summary");
		browser.click(".culprit summary");
		assertEachLayoutFits("widest-content");
	}

	@Test
	void newDataLeavesTheReaderWhereTheyWere() {
		open(new Scene(4).stall(1, 2, 5, "cpu", CART).stall(1, 1, 9, "lock", STOCK));
		browser.tabTo("#culprits li:nth-child(2) summary");
		browser.press(Keys.SPACE);
		update(new Scene(4).stall(1, 3, 5, "lock", STOCK).stall(1, 2, 9, "cpu", CART));
		assertThat(browser.text("#culprits li:first-child")).contains("Stock.reserve");
		assertThat(browser.isFocused("#culprits li:first-child [open] summary")).isTrue();
	}

	@Test
	void aReportIsCopiedOverPlainHttpToo() {
		open(new Scene(4).stall(1, 2, 5, "cpu", CART));
		browser.run("Object.defineProperty(navigator, 'clipboard', { value: undefined })");
		browser.click(".culprit summary");
		browser.click(".culprit button");
		eventually(() -> assertThat(browser.text("#announcer")).isEqualTo("Copied"));
		assertThat(browser.paste()).contains("Report on " + CART);
	}

	@Test
	void everyRequestStaysBelowTheProxysPrefix() {
		proxy.paths.clear();
		browser.open(proxy.dashboard());
		String page = PrefixProxy.PREFIX + "/actuator/loopmonitor/dashboard";
		String stacks = PrefixProxy.PREFIX + "/actuator/loopmonitor/profile";
		assertThat(proxy.paths).isSubsetOf(page, page + ".css", page + ".js", page + ".json", stacks);
		assertThat(browser.strings("return performance.getEntriesByType('resource').map((entry) => entry.name)"))
			.isNotEmpty()
			.allMatch((url) -> url.startsWith(proxy.dashboard()) || url.endsWith(stacks));
		assertThat(browser.complaints()).isEmpty();
	}

	@Test
	void markupInAFrameOrRouteStaysText() {
		Scene scene = new Scene(4).stall(1, 2, 0, "lock", MARKUP).stall(2, 1, 5, "cpu", "a.B.c(<img>)");
		for (String path : List.of("/report/stalls/0", "/report/culprits/0")) {
			Stream.of("route", "operation", "lockOwner", "advice").forEach((name) -> scene.set(path, name, MARKUP));
			scene.set(path, "stack", List.of(MARKUP)).set(path, "lockOwnerStack", List.of(MARKUP));
		}
		open(scene.unwatched(MARKUP));
		browser.click("#verdict a");
		assertThat(browser.texts(".culprit[open] :is(.frame, dd:not([data-key=Id]) code, .stack)")).hasSize(6)
			.containsOnly(MARKUP);
		assertThat(browser.text("#verdict")).contains("Fix " + MARKUP, "in " + MARKUP);
		assertNoMarkup();
	}

}
