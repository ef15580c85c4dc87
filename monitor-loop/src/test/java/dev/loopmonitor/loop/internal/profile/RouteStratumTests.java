package dev.loopmonitor.loop.internal.profile;

import java.util.ArrayList;
import java.util.List;

import dev.loopmonitor.loop.internal.recording.RequestRecord;
import dev.loopmonitor.loop.internal.recording.Waits;
import dev.loopmonitor.loop.internal.stack.RequestProof;
import dev.loopmonitor.loop.internal.stack.Site;
import dev.loopmonitor.loop.internal.stack.Trace;
import dev.loopmonitor.loop.source.RequestDescription;
import dev.loopmonitor.loop.source.TraceIds;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

class RouteStratumTests {

	private static final Site SITE = new Site(new StackTraceElement("shop.Prices", "find", "Prices.java", 1), true,
			null, null);

	private final RouteStratum stratum = new RouteStratum(true);

	static RequestRecord request(String route) {
		return new RequestRecord(new Description(route, null), new Waits());
	}

	private void stack(RequestRecord request, boolean own) {
		RequestProof proof = new RequestProof(own ? List.of(SITE) : List.of(), own);
		this.stratum.add(new Trace(List.of(SITE), false, List.of(), proof, request));
	}

	private List<RouteShare> share(long measured) {
		List<RouteShare> shares = new ArrayList<>();
		this.stratum.share(measured, 1000, shares);
		return shares;
	}

	@Test
	void measuredTimeIsSharedByLooksAndThoseInNoRequestGetNoRoute() {
		for (String route : List.of("GET /a", "GET /a", "GET /b")) {
			this.stratum.look(request(route), 1000, false);
			stack(request(route), true);
		}
		this.stratum.look(null, 1000, false);
		assertThat(share(400)).containsExactlyInAnyOrder(new RouteShare("GET /a", 200, true),
				new RouteShare("GET /b", 100, true));
	}

	@Test
	void routeGetsOnlyThePartThatItsStacksProve() {
		this.stratum.look(request("POST /publish"), 1000, false);
		for (int i = 0; i < 4; i++) {
			stack(request("POST /publish"), i == 0);
		}
		assertThat(share(400)).containsExactly(new RouteShare("POST /publish", 100, true));
	}

	@Test
	void longSpanWithoutAStackGetsNoRoute() {
		this.stratum.look(request("GET /a"), 1000, false);
		assertThat(share(400)).isEmpty();
	}

	@Test
	void oneLookIsNotGivenMoreTimeThanItSupports() {
		this.stratum.look(request("GET /a"), 10, true);
		assertThat(share(400)).containsExactly(new RouteShare("GET /a", 10, true));
	}

	private record Description(String route, TraceIds trace) implements RequestDescription {

		@Override
		public void ended() {
		}

	}

}
