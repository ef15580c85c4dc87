package dev.loopmonitor.test;

import java.time.Duration;

import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.test.shop.InnocentRoutes;
import dev.loopmonitor.test.shop.Shop;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.condition.EnabledIf;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.web.server.LocalServerPort;
import org.springframework.context.ApplicationContext;
import org.springframework.test.annotation.DirtiesContext;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;
import org.springframework.test.web.reactive.server.WebTestClient;

import static org.assertj.core.api.Assertions.assertThat;

class SpringGuardTests {

	private static Outcomes outcomes;

	@BeforeAll
	static void runCases() {
		outcomes = Outcomes.of(ServerCases.class, NoMonitorCases.class);
	}

	@Test
	void passesTheFirstRequestOfAColdServer() {
		outcomes.assertPassed("innocent");
	}

	@Test
	void namesTheHandlerAndItsRoute() {
		assertThat(outcomes.failure("guilty")).hasMessageContaining("Event loop webflux-http")
			.hasMessageContaining("(waiting) at dev.loopmonitor.test.shop.Shop.sleep(Shop.java:")
			.hasMessageContaining("Route: GET /sleep")
			.hasMessageContaining("The threshold is 400 ms");
	}

	@Test
	void takesTheApplicationsThresholdByDefault() {
		outcomes.assertPassed("underTheApplicationsThreshold");
	}

	@Test
	void keepsRoutesUnderALowerThreshold() {
		assertThat(outcomes.failure("overItsOwnThreshold")).hasMessageContaining("Route: GET /sleep")
			.hasMessageContaining("The threshold is 60 ms");
	}

	@Test
	void failsOnALongComputationInALibrary() {
		assertThat(outcomes.failure("encodesForLong")).hasMessageContaining("(cpu)").hasMessageContaining("Jackson");
	}

	@Test
	void namesABlockingCallAndItsRoute() {
		assertThat(outcomes.failure("blocksBriefly")).hasMessageContaining("made a blocking call")
			.hasMessageContaining("(waiting) at dev.loopmonitor.test.shop.Shop.sleep(Shop.java:")
			.hasMessageContaining("Route: GET /sleep");
	}

	@Test
	void findsNoBlockingCallInInnocentRoutes() {
		outcomes.assertPassed("callsEveryInnocentRoute");
	}

	@Test
	void failsWithAMockBoundClient() {
		assertThat(outcomes.failure("mockBound")).hasMessageStartingWith("Nothing ran on a watched event loop")
			.hasMessageContaining("WebTestClient")
			.hasMessageContaining("RANDOM_PORT");
	}

	@Test
	void suppliesTheContextsMonitor() {
		outcomes.assertPassed("takesParameters");
	}

	@Test
	void saysThatAContextHasNoMonitor() {
		assertThat(outcomes.failure("withoutTheStarter")).hasMessageContaining("has no LoopMonitor bean");
	}

	@EnabledIf(Outcomes.NESTED_RUN)
	@NoLoopStalls
	@SpringBootTest(classes = Shop.class, webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT,
			properties = { "server.address=127.0.0.1", "server.shutdown=immediate",
					"loopmonitor.stall.threshold=400ms" })
	@DirtiesContext
	@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
	static class ServerCases {

		private WebTestClient client;

		@BeforeEach
		void connect(@LocalServerPort int port) {
			this.client = WebTestClient.bindToServer()
				.baseUrl("http://127.0.0.1:" + port)
				.responseTimeout(Duration.ofMinutes(1))
				.build();
		}

		private void get(String uri) {
			this.client.get().uri(uri).exchange().expectBody(String.class).isEqualTo("done");
		}

		// First, so that no other test's connection can make a span.
		@Test
		@Order(1)
		void mockBound(ApplicationContext context) {
			this.client = WebTestClient.bindToApplicationContext(context)
				.configureClient()
				.responseTimeout(Duration.ofMinutes(1))
				.build();
			get("/sleep?ms=10");
		}

		@Test
		@Order(2)
		@NoLoopStalls(threshold = "50ms")
		void innocent() {
			get("/wait?ms=200");
			this.client.get()
				.uri("/item")
				.exchange()
				.expectBody(String.class)
				.value((json) -> assertThat(json).contains("tea"));
		}

		@Test
		void guilty() {
			get("/sleep?ms=900");
		}

		@Test
		@NoLoopStalls(threshold = "5ms")
		void encodesForLong() {
			this.client.get().uri("/huge").exchange().expectStatus().isOk();
		}

		@Test
		@NoBlockingCalls
		void blocksBriefly() {
			get("/sleep?ms=1");
		}

		@Test
		@NoBlockingCalls
		void callsEveryInnocentRoute() {
			InnocentRoutes.PATHS.forEach((path) -> ShopServer.getInnocent(this.client, path));
		}

		@Test
		void underTheApplicationsThreshold() {
			get("/sleep?ms=100");
		}

		@Test
		@NoLoopStalls(requireActivity = false)
		void takesParameters(LoopMonitor plain, @Autowired LoopMonitor bean) {
			assertThat(plain).isSameAs(bean);
		}

		@Nested
		class Inner {

			@Test
			@NoLoopStalls(threshold = "60ms")
			void overItsOwnThreshold() {
				get("/sleep?ms=300");
			}

		}

	}

	@EnabledIf(Outcomes.NESTED_RUN)
	@SpringJUnitConfig(Object.class)
	static class NoMonitorCases {

		@Test
		@NoLoopStalls
		void withoutTheStarter() {
		}

	}

}
