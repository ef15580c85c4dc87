package dev.loopmonitor.sample.dashboard;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.openqa.selenium.Keys;

import static dev.loopmonitor.sample.dashboard.Browser.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

/** What the page says of blocked time, hot spots and stacks. */
class DashboardProfileIT extends ScriptedDashboard {

	private static final String ROUTER = "org.lib.Router.match(Router.java:90)";

	private static final String STACKS = """
			java.lang.Thread.run;Reactor and Netty;shop.Api.price;shop.Prices.find;java.net.Socket.read;[io] 60000
			java.lang.Thread.run;Reactor and Netty;shop.Api.price;shop.Prices.find;shop.Prices.parse;[cpu] 15000
			java.lang.Thread.run;Reactor and Netty;org.lib.Router.match;[cpu] 24800
			java.lang.Thread.run;Reactor and Netty;org.lib.Router.match;org.lib.Router.rare;[lock] 200
			[waiting for a CPU] 900000
			""";

	@TestFactory
	Stream<DynamicTest> verdicts() {
		open(new Scene(4));
		Scene thin = new Scene(4).hotSpot(PRICES, "io", 1);
		Scene starving = new Scene(4).hotSpot(ROUTER, "cpu", 200);
		Scene throttled = new Scene(4).hotSpot(ROUTER, "cpu", 200);
		for (int loop = 1; loop <= 4; loop++) {
			thin.loop(loop, "blockedRatio", 0.01);
			starving.loop(loop, "busyRatio", 1).stall(loop, 4, 1, "starved", null);
			throttled.stall(loop, 0.1, 1, "starved", null);
		}
		throttled.set("/report/stalls/0/breakdown", "throttledSeconds", 0.1);
		return Stream.of(
				verdict("just under 2%", new Scene(4).loop(1, "blockedRatio", 0.019), "good",
						"The loops are not the problem", "none is noticeably blocked"),
				verdict("the line is not known", new Scene(4).loop(1, "blockedRatio", 0.02), "warn",
						"Code is blocking 1 of 4 loops", "The line is not known yet", "Most blocked 2%"),
				verdict("the hot spot that blocks, not the largest",
						new Scene(4).loop(1, "blockedRatio", 0.45).hotSpot(ROUTER, "cpu", 50).hotSpot(PRICES, "io", 26),
						"bad", "Code is blocking 1 of 4 loops", "Fix " + PRICES,
						"in GET /price/{id}: 26 s ± 2.6 s in the last 5 min", "Advice on io."),
				verdict("a past stall is larger", afterALongStall().hotSpot(PRICES, "io", 2), "bad",
						"Code is blocking 1 of 4 loops", "Fix " + PRICES),
				verdict("only a past stall is known", afterALongStall(), "bad", "Code is blocking 1 of 4 loops",
						"The line is not known yet"),
				verdict("no profile", new Scene(4).loop(1, "blockedRatio", 0.45).withoutProfile(), "bad",
						"Code is blocking 1 of 4 loops", "loopmonitor.profile.enabled"),
				verdict("saturated by a blocking call",
						new Scene(1).loop(1, "busyRatio", 1)
							.loop(1, "blockedRatio", 0.9)
							.stall(1, 4, 1, "flood", null)
							.hotSpot(PRICES, "io", 26),
						"bad", "Code is blocking the only loop", "Fix " + PRICES),
				verdict("blocked by a stall alone",
						new Scene(4).loop(1, "blockedRatio", 0.3).stall(1, 1.5, 5, "io", PRICES), "warn",
						"Code stalled 1 of 4 loops in the last minute", "Fix " + PRICES),
				verdict("thinly on every loop", thin, "warn", "Code has blocked the loops lately", "Fix " + PRICES),
				verdict("between bursts", new Scene(4).hotSpot(PRICES, "io", 26), "warn",
						"Code has blocked the loops lately", "Fix " + PRICES),
				verdict("saturated, and a little blocked",
						new Scene(4).loop(1, "busyRatio", 0.95)
							.loop(2, "blockedRatio", 0.03)
							.hotSpot(ROUTER, "cpu", 200)
							.hotSpot(PRICES, "io", 9),
						"bad", "1 of 4 loops is saturated", "largest hot spot is " + ROUTER,
						"also blocked for 3% of its time. Fix " + PRICES),
				verdict("starving each other", starving, "bad", "A lack of CPU stalled all 4 loops in the last minute",
						"may be starving each other", "largest hot spot is " + ROUTER),
				verdict("starved from outside", new Scene(4).stall(1, 1, 5, "starved", null).hotSpot(ROUTER, "cpu", 1),
						"warn", "A lack of CPU stalled 1 of 4 loops in the last minute", "Advice on starved."),
				verdict("throttled", throttled.set("/report/profile", "computingSeconds", 200), "warn",
						"A CPU quota stalled all 4 loops in the last minute", "was throttled",
						"largest hot spot is " + ROUTER),
				verdict("blocked time is unknown", new Scene(1).loop(1, "blockedRatio", null), "good",
						"No loop has stalled", "Cannot tell whether short calls block 1 loop"),
				verdict("unknown, but seen in samples",
						new Scene(1).loop(1, "blockedRatio", null).hotSpot(PRICES, "io", 26), "warn",
						"Code has blocked the loops lately", "Fix " + PRICES));
	}

	@Test
	void loopsThatStarveEachOtherAreNotCalledBlameless() {
		open(new Scene(2).loop(1, "busyRatio", 1).loop(2, "busyRatio", 1).stall(1, 4, 1, "starved", null));
		assertThat(browser.text("#verdict")).contains("starving each other").doesNotContain("Advice on starved.");
		assertThat(browser.text("main")).doesNotContainIgnoringCase("no code to blame");
	}

	@Test
	void thePageOpensWithTheLoopsTimeThenHotSpotsThenTheFlameGraph() throws IOException {
		proxy.answerStacks(200, STACKS);
		open(busy());
		assertThat(browser.texts("#panels h2")).startsWith("Where the loops’ time goes", "Hot spots", "Routes",
				"Flame graph");
		assertThat(browser.texts(".parts > div")).containsExactly("Computing 4% 48 s", "Blocked 5% 1 min",
				"Garbage collection 0.5% 6 s", "Waiting for a CPU 0.5% 6 s", "Idle 90% 18 min");
		assertThat(browser.share("#time .split > .blocked")).isCloseTo(0.05, within(0.005));
		assertThat(browser.texts(".hotspot")).containsExactly(
				"Prices.find(Prices.java:31) io GET /price/{id} Socket.read 167 ms a second 50 s ± 5 s",
				"Router.match(Router.java:90) cpu library GET /price/{id} Socket.read 83 ms a second 25 s ± 2.5 s");
		assertThat(browser.text(".unattributed")).startsWith("Unattributed").endsWith("45 s");
		assertThat(browser.texts("#routes tbody tr")).containsExactly("GET /price/{id} 55 s 50 s", "GET /cart 2 s –");
		assertThat(browser.texts("#loops tbody tr")).startsWith("web-1 40% 20% 1 ms 0");
		eventually(() -> assertThat(browser.texts("#flame > div")).isNotEmpty());
		browser.screenshot("profile-light");
		browser.prefer("dark");
		browser.screenshot("profile-dark");
	}

	@Test
	void whatThePlatformCannotTellIsNotShownAsZero() {
		open(busy().set("/report/profile", "blockedSeconds", null).set("/report/profile", "starvedSeconds", null));
		assertThat(browser.texts(".parts > div")).contains("Blocked cannot tell on this platform",
				"Waiting for a CPU cannot tell on this platform", "Busy, cause unknown 5.5% 1.1 min");
	}

	@Test
	void withoutAProfileThePageSaysSoAndAsksForNoStacks() {
		proxy.paths.clear();
		open(new Scene(4).withoutProfile());
		assertThat(browser.text("#time")).contains("The profile is off");
		assertThat(browser.texts("#panels h2")).doesNotContain("Hot spots", "Flame graph");
		assertThat(proxy.paths).noneMatch((path) -> path.endsWith("/profile"));
		assertThat(browser.complaints()).isEmpty();
	}

	@Test
	void theKeyboardGoesFromTheVerdictToTheHotSpotAndOnToItsCulprit() {
		open(busy().stall(1, 0.2, 90, "io", PRICES));
		browser.tabTo("[value=recent]");
		browser.press(Keys.ARROW_RIGHT);
		assertThat(browser.text("#time-period")).startsWith("since the start");
		assertThat(browser.texts(".hotspot")).isEmpty();
		browser.tabTo("#verdict a");
		browser.press(Keys.ENTER);
		assertThat(browser.text(".hotspot[open]")).contains(PRICES, "Advice on io.", "java.net.Socket.read",
				"500 samples");
		browser.tabTo(".hotspot[open] a");
		browser.press(Keys.ENTER);
		assertThat(browser.isFocused(".culprit[open] summary")).isTrue();
		assertThat(browser.text(".culprit[open]")).contains("Prices.find");
	}

	@Test
	void theFlameGraphIsAsWideAsItsStacksAndZoomsByKeyboardAndMouse() {
		proxy.answerStacks(200, STACKS);
		open(busy());
		eventually(() -> assertThat(browser.texts("#flame > .blocked")).contains("Prices.find", "[io]"));
		assertThat(browser.texts("#flame > .computing")).contains("Router.match", "Prices.parse");
		assertThat(browser.texts("#flame > .hot")).containsExactly("Router.match", "Prices.find");
		assertThat(browser.share(frame("shop.Prices.find"))).isCloseTo(0.75, within(0.005));
		assertThat(browser.texts("#flame > div")).doesNotContain("Router.rare");
		browser.tabTo("#flame");
		Stream.of(Keys.DOWN, Keys.DOWN, Keys.DOWN, Keys.LEFT).forEach(browser::press);
		assertThat(browser.text("#announcer")).isEqualTo("org.lib.Router.match 25 s · 25% of all stacks");
		browser.press(Keys.ENTER);
		assertThat(browser.texts("#flame > div")).contains("Router.rare").doesNotContain("Prices.find");
		browser.press(Keys.ESCAPE);
		browser.click(frame("shop.Prices.find"));
		assertThat(browser.share(frame("shop.Prices.parse"))).isCloseTo(0.2, within(0.005));
		browser.click("#flame-reset");
		assertThat(browser.share(frame("shop.Prices.parse"))).isCloseTo(0.15, within(0.005));
		assertThat(browser.complaints()).isEmpty();
	}

	@Test
	void newStacksKeepTheZoom() {
		proxy.answerStacks(200, STACKS);
		open(busy());
		eventually(() -> assertThat(browser.texts("#flame > div")).isNotEmpty());
		browser.click(frame("shop.Prices.find"));
		proxy.answerStacks(200, STACKS.replace("15000", "60000"));
		eventually(() -> assertThat(browser.share(frame("shop.Prices.parse"))).isCloseTo(0.5, within(0.005)));
	}

	@Test
	void stacksThatDoNotComeAreNotTakenForNoStacks() {
		proxy.answerStacks(503, "");
		open(busy());
		eventually(() -> assertThat(browser.text("#flame-note")).isEqualTo("The server did not send its stacks."));
		proxy.answerStacks(200, "");
		open(busy());
		eventually(() -> assertThat(browser.text("#flame-note")).startsWith("No stack has been taken"));
	}

	@Test
	void aStallShowsItsBreakdownAndWhoElseWaited() throws IOException {
		open(new Scene(4).stall(1, 0.5, 5, "starved", null)
			.set("/report/stalls/0", "acceptsConnections", true)
			.set("/report/stalls/0", "breakdown",
					Map.of("computingSeconds", 0.1, "throttledSeconds", 0.4, "ioSeconds", 0, "unknownSeconds", 1e-9)));
		assertThat(browser.text("#verdict")).contains("A CPU quota stalled", "new connections waited too")
			.doesNotContain("own-loop");
		assertThat(browser.texts("#recent .tag")).containsExactly("starved", "throttled");
		browser.click("#recent summary");
		assertThat(browser.texts("#recent .key li")).containsExactly("throttled by a CPU quota 400 ms",
				"computing 100 ms");
		assertThat(browser.text("#recent")).contains("all new connections waited too");
		browser.screenshot("breakdown");
	}

	@Test
	void aCulpritShowsEachRoutesShareAndWhatIsAnEstimate() throws IOException {
		open(new Scene(4).stall(1, 20, 5, "io", PRICES)
			.set("/report/culprits/0", "count", 200)
			.set("/report/culprits/0", "estimatedCount", 120)
			.set("/report/culprits/0", "estimatedSeconds", 12)
			.set("/report/culprits/0", "route", "GET /a")
			.set("/report/culprits/0", "routes", List.of(Map.of("route", "GET /a", "seconds", 15, "share", 0.75),
					Map.of("route", "GET /b", "seconds", 5, "share", 0.25))));
		assertThat(browser.text(".culprit")).contains("partly estimated", "GET /a and 1 more");
		browser.click(".culprit summary");
		assertThat(browser.text(".culprit")).contains("GET /a 75% · 15 s GET /b 25% · 5 s",
				"120 stalls and 12 s of the total are an estimate");
		browser.screenshot("routes");
	}

	@Test
	void markupStaysTextAndLongNamesStayInTheirBoxes() throws IOException {
		String text = MARKUP.replace(";", "") + "Wide".repeat(30);
		proxy.answerStacks(200, STACKS + text + ";__proto__;[constructor] 50000\n");
		open(busy().set("/report/profile/hotspots/0", "frame", text)
			.set("/report/profile/hotspots/0", "routes", List.of(text, text))
			.set("/report/profile/hotspots/0", "operation", text)
			.set("/report/profile/hotspots/0", "advice", text)
			.set("/report/profile/routes/0", "route", text));
		eventually(() -> assertThat(browser.texts("#flame > div")).contains(text, "__proto__"));
		browser.click("#verdict a");
		assertThat(browser.texts(".hotspot[open] dd > :is(code, div), #routes tbody tr:first-child th")).hasSize(6)
			.filteredOn(text::equals)
			.hasSize(5);
		browser.click("#flame > .other");
		assertEachLayoutFits("widest-profile");
		assertNoMarkup();
	}

	/** A loop that is blocked now, half a minute after other code stalled it. */
	private static Scene afterALongStall() {
		String frame = "shop.Report.build(Report.java:12)";
		return new Scene(4).loop(1, "blockedRatio", 0.45)
			.stall(1, 9, 30, "waiting", frame)
			.set("/report/culprits/0", "lastSeen", "2026-03-01T09:59:30Z")
			.hotSpot(frame, "waiting", 9);
	}

	private static String frame(String name) {
		return "#flame > [data-key$='" + name + "']";
	}

	/** Four loops that were busy for a tenth of five minutes. */
	private static Scene busy() {
		Scene scene = new Scene(4).loop(1, "busyRatio", 0.4)
			.loop(1, "blockedRatio", 0.2)
			.hotSpot(PRICES, "io", 50)
			.hotSpot(ROUTER, "cpu", 25)
			.set("/report/profile/hotspots/1", "application", false)
			.set("/report/profile", "routes",
					List.of(Map.of("route", "GET /price/{id}", "seconds", 55, "blockedSeconds", 50),
							Map.of("route", "GET /cart", "seconds", 2)));
		Map.of("busySeconds", 120, "computingSeconds", 48, "blockedSeconds", 60, "gcSeconds", 6, "starvedSeconds", 6,
				"unattributedSeconds", 45)
			.forEach((name, seconds) -> scene.set("/report/profile", name, seconds));
		return scene;
	}

}
