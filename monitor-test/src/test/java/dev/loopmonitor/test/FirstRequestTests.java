package dev.loopmonitor.test;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import org.springframework.test.annotation.DirtiesContext;

import static org.assertj.core.api.Assertions.assertThat;

/** A server's first request loads hundreds of classes, which must hide no fault. */
class FirstRequestTests {

	@Test
	void failsOnTheCall() throws Exception {
		assertThat(FreshJvm.run(ColdCases.class)).containsPattern(
				"FAILED Event loop .* \\(io\\) at dev.loopmonitor.test.shop.Shop.query\\(Shop.java:\\d+\\)");
	}

	@EnabledIf(Outcomes.NESTED_RUN)
	@DirtiesContext
	static class ColdCases extends ShopServer {

		@Test
		@NoLoopStalls
		void queries() {
			get("/query?ms=400");
		}

	}

}
