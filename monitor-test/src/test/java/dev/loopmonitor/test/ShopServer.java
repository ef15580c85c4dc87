package dev.loopmonitor.test;

import java.time.Duration;

import dev.loopmonitor.test.shop.InnocentRoutes;
import dev.loopmonitor.test.shop.Shop;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.web.server.LocalServerPort;
import org.springframework.test.web.reactive.server.WebTestClient;

import static org.assertj.core.api.Assertions.assertThat;

/** The base of cases that call a real server with default settings. */
@SpringBootTest(classes = Shop.class, webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT,
		properties = { "server.address=127.0.0.1", "server.shutdown=immediate", "spring.main.banner-mode=off",
				"spring.reactor.netty.shutdown-quiet-period=0s" })
abstract class ShopServer {

	@LocalServerPort
	int port;

	WebTestClient client() {
		return WebTestClient.bindToServer()
			.baseUrl("http://127.0.0.1:" + this.port)
			.responseTimeout(Duration.ofMinutes(1))
			.build();
	}

	void get(String uri) {
		client().get().uri(uri).exchange().expectBody(String.class).isEqualTo("done");
	}

	/** Calls the innocent routes in turn, given the number of the test. */
	void getInnocent(int number) {
		getInnocent(client(), InnocentRoutes.PATHS.get(number % InnocentRoutes.PATHS.size()));
	}

	static void getInnocent(WebTestClient client, String path) {
		int expected = switch (path) {
			case "refused" -> 409;
			case "missing" -> 404;
			default -> 200;
		};
		assertThat(client.get().uri("/innocent/" + path).exchange().expectBody().returnResult().getStatus().value())
			.isEqualTo(expected);
	}

}
