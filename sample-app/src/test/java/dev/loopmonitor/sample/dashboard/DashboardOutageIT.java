package dev.loopmonitor.sample.dashboard;

import java.io.IOException;
import java.time.Duration;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import static dev.loopmonitor.sample.dashboard.Browser.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/** How the page copes without a server, and shows that its data is old. */
class DashboardOutageIT extends ScriptedDashboard {

	@Test
	void pausingHoldsTheData() {
		open(new Scene(4));
		browser.click("#pause");
		proxy.answer(200, new Scene(4).stall(1, 2, 5, "cpu", CART).json());
		browser.poll();
		await().during(Duration.ofMillis(500))
			.atMost(Duration.ofMinutes(1))
			.until(() -> browser.text("#verdict").contains("not the problem"));
		assertThat(browser.text("#status")).startsWith("Paused since");
		browser.click("#pause");
		eventually(() -> assertThat(browser.text("#verdict")).contains(CART));
	}

	@Test
	void aRequestThatHangsIsOvertakenByAnother() {
		proxy.toIgnore.set(1);
		open(new Scene(4));
		assertThat(browser.strings("return performance.getEntriesByType('resource').map((entry) => entry.name)"))
			.anyMatch((url) -> url.endsWith("request=2"));
	}

	@Test
	void aReaderWhoHasScrolledDownSeesThatTheServerFroze() throws IOException {
		browser.resize(390, 700);
		open(new Scene(4).stall(1, 2, 5, "cpu", CART).set("", "ownLoop", true));
		browser.run("scrollTo(0, document.body.scrollHeight)");
		proxy.toIgnore.set(Integer.MAX_VALUE);
		eventually(() -> assertThat(browser.text("#status")).startsWith("No data since"));
		assertThat(browser.isInView("#verdict h2")).isFalse();
		assertThat(browser.isInView("#status")).isTrue();
		assertThat(browser.text("#outage")).contains("a pause of the whole process").doesNotContain("own-loop");
		browser.screenshot("frozen");
		browser.resize(320);
		eventually(() -> assertThat(browser.tooWide()).isEmpty());
	}

	@Test
	void resumingIsNotLiveUntilAnAnswerComes() {
		open(new Scene(4));
		browser.click("#pause");
		proxy.toIgnore.set(Integer.MAX_VALUE);
		browser.click("#pause");
		assertThat(browser.text("#status")).matches("(Waiting|No data) since .*");
		proxy.toIgnore.set(0);
		eventually(() -> assertThat(browser.text("#status")).isEqualTo("Live"));
	}

	@Test
	void anErrorIsNamedAndThePageRecovers() {
		open(new Scene(4).stall(1, 2, 5, "cpu", CART));
		proxy.answer(502, "Bad gateway");
		browser.polling(() -> assertThat(browser.text("#outage")).contains("status 502"));
		update(new Scene(4).set("/report", "since", "2026-03-01T09:59:00Z"));
		assertThat(browser.text("#outage")).isEmpty();
		assertThat(browser.text("footer")).contains("has restarted");
	}

	@ParameterizedTest
	@ValueSource(ints = { 302, 401, 403 })
	void aRefusedLoginIsNamedAndTheVerdictIsNoLongerGivenAsLive(int status) {
		open(new Scene(4));
		proxy.answer(status, "");
		browser.polling(() -> assertThat(browser.text("#outage")).contains("refuses access", "sign in again"));
		assertThat(browser.text("#verdict")).contains("no longer live");
		assertThat((String) browser.run("return document.title")).startsWith("The server refuses access");
	}

	@Test
	void whenTheServerIsGoneThePageSaysSoAndKeepsItsData() throws IOException {
		try (PrefixProxy server = new PrefixProxy(address())) {
			server.answer(200, new Scene(4).stall(1, 2, 5, "cpu", CART).point(0, 2, 0, 0, 0, 0, 2, 0).json());
			browser.open(server.dashboard());
		}
		browser.polling(() -> assertThat(browser.text("#outage")).contains("may be down", "last answer"));
		assertThat(browser.text("#verdict")).contains("As of");
		assertThat(browser.text("#culprits")).contains("Cart.total");
		assertThat(browser.bandHeight(4)).isPositive();
		browser.screenshot("server-gone");
	}

}
